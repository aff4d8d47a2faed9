import pytest

from core.ui import navigation
from tests.helpers import browser, make_user


@pytest.mark.parametrize("role", navigation.desks)
def test_a_desk_holds_only_pages_that_its_role_may_open(db, role):
    open_pages = {page.url_name for page in navigation.pages_open_to(make_user(role))}

    assert navigation.desks[role] - open_pages == set()


def test_what_a_role_only_reads_is_out_of_its_menu_but_within_reach(finance):
    client, orders = browser(finance), "/admin/trading/order/"

    assert "/admin/fees/invoice/" in client.get("/admin/").text
    assert orders not in client.get("/admin/").text
    assert orders in client.get("/all-pages/").text
