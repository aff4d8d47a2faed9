"""Who may open what. A new route, page or step fails here until it has its line in a table."""

import pytest

from tests.access import table
from tests.access.doors import all_doors
from tests.access.knocking import let_in, no_records
from tests.helpers import api, browser


def test_every_door_is_in_the_tables_and_opens_to_exactly_the_roles_named(db):
    with no_records():
        found = {door: let_in(door) for door in all_doors()}

    faults = table.differences(table.read(*table.TABLES), found)
    assert not faults, "\n".join(faults)


def test_only_what_is_under_public_needs_no_token():
    open_routes = {door.path for door, roles in table.read("routes").items() if "public" in roles}
    elsewhere = {path for path in open_routes if not path.startswith(f"{table.API}public/")}

    assert elsewhere == {"/api/", "/api/v1/schema/", "/api/v1/docs/"}


def test_auditors_and_regulators_change_nothing_but_their_own_tokens():
    posts = {
        door.path.removeprefix(table.API)
        for door, roles in table.read("routes").items()
        if door.method != "GET" and roles & {"auditor", "knf", "ure"} and "public" not in roles
    }

    assert posts == {"tokens/", "tokens/{id}/revoke/", "register/extracts/"}


@pytest.mark.parametrize(
    ("client", "path", "stranger"),
    [(browser, "/admin/trading/order/", 302), (api, "/api/v1/orders/", 401)],
)
def test_the_whole_stack_answers_as_the_tables_say(client, path, stranger, chair, administrator):
    statuses = [client(user).get(path).status_code for user in (chair, administrator, None)]

    assert statuses == [200, 403, stranger]
