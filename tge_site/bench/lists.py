"""Every list page and route, as a member sees it and as the staff do."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

from django import test
from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from core.models import User
from core.roles import Role
from tge_site.bench.client import Client, logged_in, with_token
from tge_site.bench.exchange import Exchange
from tge_site.bench.figures import Unsound, seconds_of

# These differ from role to role, so each role opens them.
LANDING_PAGES = ["/", "/admin/", "/search/?q=pomiarowa", "/search/?q=TGE24-000100"]


@dataclass(frozen=True)
class Timing:
    milliseconds: float
    queries: int


def list_paths(resolver: URLResolver | None = None, namespace: str = "") -> Iterator[str]:
    for route in (resolver or get_resolver()).url_patterns:
        if isinstance(route, URLResolver):
            if not route.pattern.regex.groups:
                yield from list_paths(
                    route, f"{route.namespace}:" if route.namespace else namespace
                )
        elif (route.name or "").endswith(
            ("-list", "_changelist")
        ) and not route.pattern.regex.groups:
            yield reverse(f"{namespace}{route.name}")


def time_all(port: int, exchange: Exchange, thorough: bool) -> dict[str, Timing]:
    """By role and path. Members and the clearing house see a part of a list; staff, all of it."""
    ContentType.objects.get_for_models(*apps.get_models())  # or the first list to need one asks
    tries = 3 if thorough else 1
    member = next(iter(exchange.brokers.values()))
    browsers = {user: logged_in(user) for user in (member, *exchange.staff.values())}
    timings, in_process = {}, test.Client(headers={"Host": "localhost"})

    def visit(client: Client, user: User, path: str) -> bool:
        headers = with_token(exchange.tokens[user]) if "/api/" in path else browsers[user]
        if (status := client.send("GET", path, headers).status) >= 500:
            raise Unsound(f"{path} answers {status} to {user.role}.")
        if status == 200:
            times = [seconds_of(lambda: client.get(path, headers)) for _ in range(tries)]
            with CaptureQueriesContext(connection) as queries:
                if thorough:
                    in_process.get(path, headers=headers)
            timings[f"{user.role} {path}"] = Timing(1000 * median(times), len(queries))
        return status == 200

    with Client(port) as client:
        for path in [*list_paths(), reverse("screen")]:
            visit(client, member, path)
            visit(client, exchange.staff[Role.CLEARING], path)
            any(visit(client, user, path) for user in exchange.staff.values())
        for path in LANDING_PAGES:
            for user in browsers:
                visit(client, user, path)
    return timings
