import pytest
from django.db import transaction

from core.models import ApiToken
from core.numbering import next_number
from tests.helpers import api, at_once, make_user

TOKENS = "/api/v1/tokens/"


def post(client, name, key):
    return client.post(TOKENS, {"name": name}, HTTP_IDEMPOTENCY_KEY=key)


def test_a_repeated_post_gets_the_first_reply_and_acts_once(db):
    client = api(make_user())

    first, second = post(client, "a", "key"), post(client, "a", "key")

    assert (second.status_code, second.json()["id"]) == (201, first.json()["id"])
    assert ApiToken.objects.filter(name="a").count() == 1


def test_a_key_is_refused_with_another_body_and_belongs_to_one_user(db):
    client = api(make_user())
    post(client, "a", "key")

    reused = post(client, "b", "key")

    assert (reused.status_code, reused.json()["code"]) == (409, "idempotency_key_reused")
    assert post(api(make_user()), "b", "key").status_code == 201


def test_a_refused_request_does_not_use_up_its_key(db):
    client = api(make_user())
    assert [post(client, name, "key").status_code for name in ("", "a")] == [400, 201]


@pytest.mark.django_db(transaction=True)
def test_twins_sent_at_once_act_once():
    user = make_user()
    clients = [api(user) for _ in range(4)]

    replies = at_once(*(lambda client=client: post(client, "a", "key") for client in clients))

    assert {reply.json()["id"] for reply in replies} == {ApiToken.objects.get(name="a").pk}


@pytest.mark.django_db(transaction=True)
def test_twenty_numbers_at_once_with_one_rollback_leave_no_gap():
    def take(keep):
        with transaction.atomic():
            number = next_number("test", year=2027)
            transaction.set_rollback(not keep)
        return keep and number

    numbers = at_once(*(lambda keep=index != 7: take(keep) for index in range(20)))

    assert set(filter(None, numbers)) == {f"{number}/2027" for number in range(1, 20)}


def test_every_error_has_a_code_and_a_message(db):
    client = api(make_user())
    replies = [
        api().get(TOKENS),
        client.get("/api/v1/audit-entries/"),
        client.get(f"{TOKENS}0/"),
        client.get("/api/v1/nothing/"),
        client.delete(TOKENS),
        client.post(TOKENS, "{", content_type="application/json"),
        client.post(TOKENS, []),
    ]

    assert [(reply.status_code, reply.json()["code"]) for reply in replies] == [
        (401, "not_authenticated"),
        (403, "forbidden"),
        (404, "not_found"),
        (404, "not_found"),
        (405, "method_not_allowed"),
        (400, "parse_error"),
        (400, "invalid"),
    ]
    assert all(reply.json()["message"] for reply in replies)


def test_a_misspelt_field_is_named_not_ignored(db):
    reply = api(make_user()).post(TOKENS, {"name": "a", "nmae": "b"})

    assert reply.json()["errors"] == [
        {"field": "nmae", "code": "unknown_field", "message": "There is no such field."}
    ]


def test_lists_are_pages_that_lead_on(db):
    user = make_user()
    api(user), api(user)
    client = api(user)

    first = client.get(TOKENS, {"limit": 2}).json()
    second = client.get(first["next"]).json()

    assert (len(first["results"]), len(second["results"]), second["next"]) == (2, 1, None)


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_a_date_at_an_end_of_the_calendar_is_refused(board, day):
    body = {"day": day, "is_business_day": True, "reason": "Test"}

    [error] = api(board).post("/api/v1/calendar-exceptions/", body).json()["errors"]

    assert (error["field"], error["code"]) == ("day", "implausible_year")
