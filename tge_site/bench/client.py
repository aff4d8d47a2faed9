"""One keep-alive connection to the web server, as a program or as a browser."""

import http.client
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from django import test
from django.conf import settings

from core.models import User
from core.views.second_factor import PASSED
from tge_site.bench.figures import Unsound
from tge_site.launcher.preflight import HOST

PATIENCE_SECONDS = 600


@dataclass(frozen=True)
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes


def with_token(token: str) -> dict[str, str]:
    return {"Authorization": f"Token {token}", "Content-Type": "application/json"}


def logged_in(user: User) -> dict[str, str]:
    browser = test.Client()
    browser.force_login(user, "core.sessions.Logins")
    session = browser.session
    session[PASSED] = True
    session.save()
    name = settings.SESSION_COOKIE_NAME
    return {"Cookie": f"{name}={browser.cookies[name].value}"}


class Client:
    def __init__(self, port: int) -> None:
        self._web = http.client.HTTPConnection(HOST, port, timeout=PATIENCE_SECONDS)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._web.close()

    def send(
        self, method: str, path: str, headers: Mapping[str, str] | None = None, body: Any = None
    ) -> Reply:
        content = None if body is None else json.dumps(body).encode()
        self._web.request(method, path, content, headers or {})
        reply = self._web.getresponse()
        return Reply(reply.status, reply.headers, reply.read())

    def get(self, path: str, headers: Mapping[str, str]) -> Reply:
        return _expect(self.send("GET", path, headers), path, 200, 204)

    def post(self, path: str, headers: Mapping[str, str], body: Any) -> Reply:
        """Only a 201 counts: neither a refusal nor a 202 is a result."""
        return _expect(self.send("POST", path, headers, body), path, 201)


def _expect(reply: Reply, path: str, *statuses: int) -> Reply:
    if reply.status not in statuses:
        raise Unsound(f"{path} answers {reply.status}: {reply.body[:300]!r}")
    return reply
