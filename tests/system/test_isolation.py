"""On the demo, no member finds another's records through any list, page or download.

The sweep knows nothing of the selectors. A record that two members both reach is a leak, unless its
kind is named here.
"""

import re
from collections import defaultdict

import httpx
import pytest

from tests.access import table

MEMBERS = [f"supervisor_{letter}" for letter in "abcd"]
FULL_PAGE = 50
# Every member sees the same records.
COMMON = {
    "amendments", "calendar-exceptions", "chain-heads", "daily-results", "discretion",
    "discretion/parameters", "event-reports", "indices", "instrument-suspensions", "instruments",
    "instruments/suspensions", "judges", "listing-calendars", "members", "peak-days", "post-trade",
    "schedule-changes", "sessions", "standards", "trainings",
}  # fmt: skip
# Some records are public or have two sides, and a broker may have worked for two members.
PARTLY_SHARED = {
    "auctions", "cancellations", "disputes", "documents", "exam-certificates", "notices",
    "resolutions", "trades",
}  # fmt: skip


def members_doors(name):
    """Each list that a member may read, with the doors to one of its records."""
    doors = [
        door
        for door, roles in table.read(name).items()
        if "member" in roles and door.method in ("", "GET") and "/public/" not in door.path
    ]
    lists = defaultdict(list)
    for door in doors:
        if "id" in door.blanks:
            lists[door.path.partition("{")[0]].append(door)
        elif not door.blanks and door.method:
            lists[door.path] += []
    paths = {door.path for door in doors}
    return {path: below for path, below in lists.items() if path in paths}


def kind_of(path):
    return path.removeprefix("/api/v1").strip("/")


def leaks_among(clients, lists, ids_in):
    """Also says which kinds of record were tried."""
    leaks, tried = [], set()
    for path, doors in lists.items():
        if kind_of(path) in COMMON:
            continue
        seen = [ids_in(client, path) for client in clients]
        shared = {pk for ids in seen for pk in ids if sum(pk in other for other in seen) > 1}
        if shared and kind_of(path) not in PARTLY_SHARED:
            leaks.append(f"{path} lists {sorted(shared)[:5]} to two members")
        # Below the end of a full page, a shared record may merely be on the next one.
        ends = [min(ids) for ids in seen if len(ids) >= FULL_PAGE and shared]
        if private := {pk for ids in seen for pk in ids - shared if pk > max(ends, default=0)}:
            pk = max(private)
            stranger = next(c for c, ids in zip(clients, seen, strict=True) if pk not in ids)
            tried.add(kind_of(path))
            for url in (door.url(id=pk) for door in doors):
                if (status := stranger.get(url).status_code) != 404:
                    leaks.append(f"{url} answers a stranger {status}")
    return leaks, tried


@pytest.fixture
def connect(product):
    clients = []

    def connect(**headers):
        clients.append(
            httpx.Client(base_url=product.url, headers=headers, timeout=90, trust_env=False)
        )
        return clients[-1]

    yield connect
    for client in clients:
        client.close()


def test_no_route_gives_a_member_anothers_records(product, connect):
    clients = [connect(Authorization=f"Token {product.logins[n]['token']}") for n in MEMBERS]
    own = {client: client.get("/api/v1/logins/me/").json()["company"] for client in clients}
    foreign = set()

    def ids_in(client, path):
        reply = client.get(path, params={"limit": FULL_PAGE})
        assert reply.status_code in (200, 400, 403), path  # Some need a question, or a duty.
        is_json = "json" in reply.headers["Content-Type"]
        rows = reply.json().get("results", []) if is_json else []
        for row in rows:
            if row.get("company") not in (None, own[client]) and not row.get("is_public"):
                foreign.add(path)
        return {row["id"] for row in rows if "id" in row}

    leaks, tried = leaks_among(clients, members_doors("routes"), ids_in)

    assert (leaks, foreign) == ([], set())
    assert tried >= {"orders", "invoices", "documents", "applications", "companies"}


def test_no_page_gives_a_member_anothers_records(product, connect):
    def log_in(name):
        client, login = connect(), product.logins[name]
        client.get("/login/")
        form = {key: login[key] for key in ("username", "password")}
        client.post("/login/", data=form | {"csrfmiddlewaretoken": client.cookies["csrftoken"]})
        return client

    def ids_in(client, path):
        return {int(pk) for pk in re.findall(rf'href="{path}(\d+)/', client.get(path).text)}

    leaks, tried = leaks_among([*map(log_in, MEMBERS)], members_doors("portal"), ids_in)

    assert leaks == []
    assert tried >= {"orders", "invoices", "documents", "applications"}
