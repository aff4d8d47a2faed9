from functools import partial

import pytest
from playwright.sync_api import sync_playwright

from tests.system.people import Person, Program, find_chromium
from tests.system.product import Product


@pytest.fixture(scope="package")
def product(tmp_path_factory):
    """The running product with its demo market. Starting it is costly, so the tests share it."""
    product = Product(tmp_path_factory.mktemp("a product with spaces in its path " * 3))
    try:
        product.start()
        yield product
    finally:
        product.stop()


@pytest.fixture(scope="module")
def chromium():
    if not (program := find_chromium()):
        pytest.skip("Chromium is not on the path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


@pytest.fixture
def person(product, chromium):
    """Opens a window for one of the demo's logins, or with none for a stranger."""
    people = []

    def open_window(login=None):
        people.append(person := Person(chromium, product.url))
        if login:
            person.log_in(product.logins[login]["username"], product.logins[login]["password"])
        return person

    yield open_window
    for each in people:
        each.page.context.close()
    assert [error for each in people for error in each.errors] == []


@pytest.fixture
def program(product):
    return partial(Program, product)
