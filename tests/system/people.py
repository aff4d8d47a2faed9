"""People at the running product: in Chromium, and as programs on the API."""

import json
import shutil
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from playwright.sync_api import expect

from tests.system.product import PATIENCE_SECONDS


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)


class Person:
    """One browser window, in English. It notes every script error and every blocked resource."""

    def __init__(self, chromium, url):
        self.page = chromium.new_context(base_url=url, locale="en").new_page()
        self.page.set_default_timeout(1000 * PATIENCE_SECONDS)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note)
        self.main = self.page.locator("main")

    def _note(self, message):
        if "Content Security Policy" in message.text:
            self.errors.append(message.text)

    def log_in(self, username, password):
        return self.open("/login/").fill(username=username, password=password).press("Log in")

    def open(self, path):
        assert self.page.goto(path).ok, path
        return self

    @property
    def path(self):
        return self.page.evaluate("location.pathname")

    def follow(self, name):
        return self._go(self.main.get_by_role("link", name=name).first)

    def press(self, name):
        return self._go(self.main.get_by_role("button", name=name, exact=True).first)

    def take(self, step, **values):
        """Follow a step's button, fill its form in and send it."""
        return self.follow(step).fill(**values).press(step)

    def fill(self, **values):
        for name, value in values.items():
            field = self.main.locator(f"[name={name}]")
            kind = field.first.evaluate("field => field.type")
            if kind == "select-one":
                field.select_option(value)
            elif kind in ("radio", "checkbox"):
                which = "" if value is True else f"[value={value}]"
                for box in self.main.locator(f"[name={name}]{which}").all():
                    box.check()
            else:
                field.fill(value)
        return self

    def attach_to_every_field(self):
        for field in self.main.locator("[type=file]").all():
            scan = {"name": "skan.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7 skan"}
            field.set_input_files(scan)
        return self

    def download(self, name, within=None):
        with self.page.expect_download() as download:
            (within or self.main).get_by_role("link", name=name).first.click()
        return Path(download.value.path()).read_bytes()

    def sees(self, text):
        expect(self.main).to_contain_text(text, timeout=1000 * PATIENCE_SECONDS)
        return self

    def reloads_until(self, text):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in self.main.inner_text() and time.monotonic() < deadline:
            time.sleep(0.5)
            self.page.reload()
        return self.sees(text)

    def _go(self, control):
        with self.page.expect_navigation():
            control.click()
        assert self.main.locator(".errorlist, .message.error").all_inner_texts() == []
        return self


class Program:
    """An integrator's client, with one login's token."""

    def __init__(self, product, login):
        self.root, self.token = f"{product.url}/api/v1/", product.logins[login]["token"]

    def get(self, route):
        return self._call(route, None, 200)

    def post(self, route, status=200, **body):
        return self._call(route, json.dumps(body).encode(), status)

    def _call(self, route, body, status):
        headers = {"Authorization": f"Token {self.token}", "Content-Type": "application/json"}
        request = Request(self.root + route.removeprefix(self.root), body, headers)
        try:
            reply = urlopen(request, timeout=PATIENCE_SECONDS)
        except HTTPError as refusal:
            reply = refusal
        with reply:
            content = reply.read()
        assert reply.status == status, content
        return json.loads(content) if "json" in reply.headers["Content-Type"] else content
