"""The OpenAPI schema, and what it shows to be alike on every route."""

import json
import re

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import resolve

from core import feed
from core.api.base import ComputedRoutes
from core.api.filtering import COMMON_FILTERS
from tests.access import table
from tests.helpers import api, make_company, make_user


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    """Made by the command, which fails on a warning or an invalid schema."""
    file = tmp_path_factory.mktemp("schema") / "schema.json"
    options = ["--validate", "--fail-on-warn", "--format=openapi-json", f"--file={file}"]
    call_command("spectacular", *options)
    return json.loads(file.read_text("utf-8"))


def operations(schema):
    return [
        (table.Door(path, method.upper()), operation)
        for path, methods in schema["paths"].items()
        for method, operation in methods.items()
    ]


def test_the_schema_has_every_route(schema):
    missing = table.read("routes").keys() - {door for door, _ in operations(schema)}

    assert {door.path for door in missing} == {"/api/", "/api/v1/schema/", "/api/v1/docs/"}


def test_one_question_has_one_name_on_every_route(schema):
    names = {
        ("boolean", None): r"is_\w+|without_\w+",
        ("string", "date"): r"day|\w+_from|\w+_to",
        ("string", "date-time"): "since|until|at",
        ("number", None): "an id is an integer",
    }
    odd = set()
    for door, operation in operations(schema):
        for each in operation.get("parameters", []):
            kind = each["schema"]
            expected = names.get((kind.get("type"), kind.get("format")), r"[a-z0-9]+(_[a-z]+)*")
            expected = "file_format" if "xlsx" in kind.get("enum", []) else expected
            if each["in"] == "query" and not re.fullmatch(expected, each["name"]):
                odd.add((door.path, each["name"]))

    assert odd == set()


def test_one_thing_has_one_name_in_every_body_and_reply(schema):
    types = {"company": "integer", "member": "string", "instrument": "string"}
    odd = {
        (title, name)
        for title, component in schema["components"]["schemas"].items()
        for name, field in component.get("properties", {}).items()
        if name in ("reasons", "status", "count")
        or not re.fullmatch(r"[a-z][a-z0-9_]*", name)
        or field.get("type") != types.get(name, field.get("type"))
        or (name.endswith(("_at", "_until")) and "date" not in field.get("format", ""))
        or (name.endswith(("price", "net", "vat", "gross")) and field.get("type") == "number")
        or (field.get("format") == "binary" and name not in ("scan", "file"))
    }

    assert odd == set()


def stored_lists(schema):
    """For each list with a cursor: its path, its filters, and the fields of its records."""
    for door, operation in operations(schema):
        asks = {each["name"] for each in operation.get("parameters", [])}
        view = resolve(door.url()).func.cls
        if "cursor" in asks and not door.blanks and not issubclass(view, ComputedRoutes):
            page = operation["responses"]["200"]["content"]["application/json"]["schema"]["$ref"]
            name = re.fullmatch(r".*/Paginated(\w+)List", page)[1]
            yield door.path, asks, schema["components"]["schemas"][name]["properties"].keys()


def test_a_list_is_filtered_by_the_common_fields_that_it_shows(schema):
    lacking = set()
    for path, asks, shown in stored_lists(schema):
        needed = shown & {"company", *COMMON_FILTERS}
        needed |= {"limit", *(("day_from", "day_to") if "day" in asks else ())}
        lacking |= {(path, name) for name in needed - asks}

    assert lacking == {("/api/v1/auctions/", "company")}  # The offeror is secret.


def test_every_list_is_a_page_and_every_route_has_the_one_error(schema):
    for door, operation in operations(schema):
        bodies = {
            status: reply.get("content", {}).get("application/json", {}).get("schema", {})
            for status, reply in operation["responses"].items()
        }
        assert bodies["4XX"] == {"$ref": "#/components/schemas/Error"}, door
        assert "array" not in [body.get("type") for body in bodies.values()], door


@pytest.mark.parametrize(
    ("query", "field", "code"),
    [
        ("orders/?sied=buy", "sied", "unknown_field"),
        ("positions/?instrument=X", "instrument", "unknown_field"),
        ("notices/?is_public=nie", "is_public", "invalid"),
        ("orders/?company=1.5", "company", "invalid"),
    ],
)
def test_a_filter_that_cannot_be_applied_is_refused_not_ignored(chair, query, field, code):
    [error] = api(chair).get(f"/api/v1/{query}").json()["errors"]

    assert (error["field"], error["code"]) == (field, code)


@pytest.mark.parametrize("route", ["orders", "trades", "commands", "public/trades", "feed"])
def test_the_long_lists_are_never_counted_and_always_cut(db, route):
    client = api(make_user())
    with CaptureQueriesContext(connection) as queries:
        assert client.get(f"/api/v1/{route}/?limit=7").status_code == 200

    statements = " ".join(query["sql"] for query in queries)
    assert "COUNT(" not in statements
    assert re.search(r"LIMIT [78]\b", statements)


def test_the_feed_resumes_past_other_companies_events_but_past_none_of_its_own(db):
    user = make_user()
    for company in (user.company, user.company, make_company()):
        feed.publish("test", {}, company=company)
    client = api(user)

    first = client.get("/api/v1/feed/?limit=1").json()
    second = client.get(first["next"]).json()
    third = client.get(second["next"]).json()

    assert [[e["position"] for e in page["results"]] for page in (first, second, third)] == [
        [1], [2], [],
    ]  # fmt: skip
    assert "after=3" in third["next"]
