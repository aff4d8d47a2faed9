import pytest

from brokers.models import Level
from tests.brokers.factories import make_broker
from tests.helpers import api, make_user
from tests.membership.factories import make_member
from tests.trading.factories import make_trade, open_instrument, place
from tests.trading.maker_factories import make_algorithm
from trading.matcher import drain
from trading.models import Command, Order
from trading.services import journal

ORDERS = "/api/v1/orders/"
BUY = {"instrument": "F_TGe24_M-03-27", "side": "buy", "price": "400.00", "volume": 5}

pytestmark = pytest.mark.usefixtures("future")


def test_an_order_needs_four_fields_and_its_reply_has_its_trades(future, buyer, seller):
    place(seller, future, "sell", "399.50", 2)
    reply = api(buyer).post(ORDERS, BUY)
    assert reply.status_code == 201
    order = reply.json()
    assert (order["state"], order["validity"], order["open_volume"]) == ("resting", "day", 3)
    assert [(trade["price"], trade["volume"]) for trade in order["trades"]] == [("399.50", 2)]
    assert api(buyer).get(f"{ORDERS}{order['id']}/").json() == order


def test_empty_short_codes_default_to_the_login_and_the_algorithm(buyer):
    by_hand = api(buyer).post(ORDERS, BUY).json()
    assert by_hand["decision_code"] == by_hand["execution_code"] == buyer.username
    make_algorithm(buyer, "VWAP-2")
    marked = api(buyer).post(ORDERS, BUY | {"algorithm": "VWAP-2", "hedging": True}).json()
    assert (marked["decision_code"], marked["execution_code"]) == (buyer.username, "VWAP-2")
    assert marked["hedging"]


@pytest.mark.parametrize(
    ("change", "code", "rule", "allowed"),
    [
        ({"price": "440.01"}, "static_band", "SZO §35.2", {"min": "360.00", "max": "440.00"}),
        ({"volume": 51}, "volume_limit", "SZO §41", {"min": "1", "max": "50"}),
    ],
)
def test_a_refusal_has_its_code_paragraph_and_range(buyer, change, code, rule, allowed):
    reply = api(buyer).post(ORDERS, BUY | change)
    error = reply.json()
    assert (reply.status_code, error["code"], error["rule"]) == (400, code, rule)
    assert error["allowed"] == allowed
    assert f"{allowed['min']} to {allowed['max']}" in error["message"]
    assert Order.objects.get(pk=error["order"]).state == "refused"


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"instrument": "COAL"}, "instrument"),
        ({"instrument": ["C_EUA-20"]}, "instrument"),
        ({"price": "400.001"}, "price"),
        ({"price": "0"}, "price"),
        ({"price": "NaN"}, "price"),
        ({"volume": 0}, "volume"),
        ({"volume": 1.5}, "volume"),
        ({"volume": 10**30}, "volume"),
        ({"prize": "1"}, "prize"),
        ({"validity": "timed"}, "until"),
        ({"validity": "timed", "until": "2027-01-13T12:00:00+01:00"}, "until"),
        ({"validity": "date", "good_until": "2027-01-11"}, "good_until"),
        ({"trigger": "last_ge"}, "trigger_price"),
        ({"trigger_price": "400"}, "trigger"),
        ({"account": "client"}, "client_code"),
    ],
)
def test_a_badly_formed_order_names_its_field_and_is_not_journalled(buyer, change, field):
    reply = api(buyer).post(ORDERS, BUY | change)
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (400, field)
    assert not Command.objects.filter(kind="enter").exists()


def test_no_limit_must_be_said_and_is_never_assumed(future, buyer, seller):
    place(seller, future, "sell", "401.00", 2)
    without = {name: value for name, value in BUY.items() if name != "price"}
    assert api(buyer).post(ORDERS, without).status_code == 400
    order = api(buyer).post(ORDERS, BUY | {"price": None}).json()
    assert (order["state"], order["filled_volume"]) == ("dropped", 2)


def test_only_a_broker_of_an_admitted_member_trades(buyer, chair):
    def answer(user, **change):
        reply = api(user).post(ORDERS, BUY | change)
        return reply.status_code, reply.json().get("code")

    assert answer(buyer) == (201, None)
    assert answer(None)[0] == 401
    assert answer(chair) == (403, "forbidden")
    assert answer(make_user(company=buyer.company)) == (403, "not_a_broker")
    assert answer(make_broker(make_member("rtpe"))) == (403, "not_admitted")
    assert answer(buyer, account="client", client_code="K1") == (403, "wrong_account")


def test_a_trade_records_the_account_of_each_side(future, seller):
    both = ("own", "client")
    agent = make_broker(make_member(accounts=both), "rif_futures", accounts=both)
    place(seller, future, "sell", "400.00", 5)
    order = api(agent).post(ORDERS, BUY | {"account": "client", "client_code": "K1"}).json()
    trade = Order.objects.get(pk=order["id"], client_code="K1").purchases.get()
    assert (trade.buy_account, trade.sell_account) == ("client", "own")


def test_past_the_wait_the_reply_is_202_with_a_link_that_tells_the_end(buyer, settings):
    settings.MATCHER_WAIT_SECONDS = 0
    client = api(buyer)
    reply = client.post(ORDERS, BUY | {"price": "500.00"})
    queued = reply.json()
    assert (reply.status_code, queued["state"]) == (202, "waiting")
    assert reply["Location"] == queued["url"]
    assert client.get(f"{ORDERS}{queued['id']}/").status_code == 202
    assert client.get(queued["url"]).json()["state"] == "waiting"
    drain()
    assert client.get(queued["url"]).json()["refusal"]["code"] == "static_band"
    assert client.get(f"{ORDERS}{queued['id']}/").json()["state"] == "refused"


def test_a_repeat_with_the_same_key_gets_the_result_and_enters_nothing(buyer, settings):
    client, key = api(buyer), {"Idempotency-Key": "k1"}
    settings.MATCHER_WAIT_SECONDS = 0
    first = client.post(ORDERS, BUY, headers=key)
    settings.MATCHER_WAIT_SECONDS = 5
    again = client.post(ORDERS, BUY, headers=key)
    assert (first.status_code, again.status_code) == (202, 201)
    assert first.json()["id"] == again.json()["id"] == Order.objects.get().pk
    assert again["Idempotent-Replayed"] == "true"
    assert client.post(ORDERS, BUY | {"volume": 6}, headers=key).status_code == 409


def test_an_order_is_changed_suspended_activated_and_cancelled(future, buyer):
    client, url = api(buyer), f"{ORDERS}{place(buyer, future, 'buy', '400.00', 5).pk}/"
    assert client.post(url + "change/", {"price": "401.00"}).json()["price"] == "401.00"
    assert client.post(url + "change/", {"price": "1.00"}).json()["code"] == "static_band"
    assert client.post(url + "change/", {}).json()["code"] == "nothing_to_change"
    assert client.post(url + "activate/").json()["code"] == "wrong_state"
    assert client.post(url + "suspend/").json()["state"] == "local"
    assert client.post(url + "activate/").json()["state"] == "resting"
    cancelled = client.post(url + "cancel/")
    assert (cancelled.status_code, cancelled.json()["price"]) == (200, "401.00")
    late = client.post(url + "cancel/")
    assert (late.status_code, late.json()["code"]) == (409, "unknown_order")
    steps = [event["step"] for event in client.get(url + "events/").json()["results"]]
    assert steps[::-1] == [
        "entered", "changed", "refused", "refused", "suspended", "activated", "cancelled",
    ]  # fmt: skip


def test_another_members_order_looks_missing(future, buyer, seller, auditor):
    number = place(buyer, future, "buy", "400.00").pk
    url, other = f"{ORDERS}{number}/", api(seller)
    for path in (url, url + "events/", f"/api/v1/commands/{number}/"):
        assert (api(auditor).get(path).status_code, other.get(path).status_code) == (200, 404)
    assert other.post(url + "cancel/").status_code == 404
    assert other.get(ORDERS).json()["results"] == []
    assert api(auditor).post(url + "cancel/").status_code == 403


def test_a_trader_manages_only_their_own_orders(future, buyer):
    trader = make_broker(buyer.company, level=Level.TRADER)
    first, second, managers = (place(by, future, "buy", "400.00") for by in (trader, trader, buyer))
    assert api(trader).post(f"{ORDERS}{managers.pk}/cancel/").json()["code"] == "colleagues_order"
    assert api(trader).post(f"{ORDERS}{first.pk}/cancel/").status_code == 200
    assert api(buyer).post(f"{ORDERS}{second.pk}/cancel/").status_code == 200


def test_each_order_of_a_batch_has_its_own_result(future, buyer, seller):
    open_instrument("BASE_M-03-27")
    place(seller, future, "sell", "400.00", 5)
    batch = [BUY, BUY | {"price": "1.00"}, BUY | {"instrument": "base_m-03-27"}]
    reply = api(buyer).post(ORDERS + "batch/", {"orders": batch})
    filled, refused, resting = reply.json()["results"]
    assert reply.status_code == 201
    assert (filled["state"], filled["trades"][0]["volume"], filled["refusal"]) == (
        "filled",
        5,
        None,
    )
    assert (refused["state"], refused["refusal"]["code"]) == ("refused", "static_band")
    assert (resting["state"], resting["open_volume"]) == ("resting", 5)


def test_a_batch_takes_500_orders_and_no_more(buyer, django_assert_max_num_queries):
    client = api(buyer)
    assert client.post(ORDERS + "batch/", {"orders": [BUY] * 501}).status_code == 400
    assert client.post(ORDERS + "batch/", {"orders": []}).status_code == 400
    with django_assert_max_num_queries(120):
        assert client.post(ORDERS + "batch/", {"orders": [BUY] * 500}).status_code == 201
    numbers = list(Order.objects.order_by("priority").values_list("id", flat=True))
    assert (len(numbers), numbers) == (500, sorted(numbers))


def test_one_badly_formed_order_keeps_the_whole_batch_out(buyer):
    reply = api(buyer).post(ORDERS + "batch/", {"orders": [BUY, BUY | {"volume": 0}]})
    assert reply.json()["errors"][0]["field"] == "orders.1.volume"
    assert not Command.objects.filter(kind="enter").exists()


def test_entering_an_order_takes_six_queries(buyer, monkeypatch, django_assert_num_queries):
    client = api(buyer)
    with django_assert_num_queries(6) as counted:

        def match_uncounted(seconds):
            before = list(counted.connection.queries_log)
            drain()
            counted.connection.queries_log.clear()
            counted.connection.queries_log.extend(before)

        monkeypatch.setattr(journal, "pause", match_uncounted)
        assert client.post(ORDERS, BUY).status_code == 201


def test_a_trade_never_names_the_other_side_to_a_member(future, buyer, seller, chair):
    trade = make_trade(future, "400.00", 10, buyer=buyer, seller=seller)
    url = f"/api/v1/trades/{trade.pk}/"
    bought, sold, whole = (api(user).get(url).json() for user in (buyer, seller, chair))
    assert (bought["state"], bought["value"], bought["quantity"]) == (
        "concluded",
        "2972000.00",
        7430,
    )
    assert (bought["buyer"], bought["buy_order"]) == (buyer.company_id, trade.buy_order_id)
    assert bought["seller"] is bought["sell_order"] is bought["sell_account"] is None
    assert sold["buyer"] is sold["buy_order"] is sold["buy_account"] is None
    assert (whole["buyer"], whole["seller"]) == (buyer.company_id, seller.company_id)
    assert api(make_broker()).get(url).status_code == 404


@pytest.mark.parametrize(("route", "queries"), [("orders", 4), ("trades", 2), ("commands", 2)])
def test_lists_have_a_fixed_number_of_queries(
    future, buyer, seller, route, queries, django_assert_num_queries
):
    for _ in range(3):
        make_trade(future, buyer=buyer, seller=seller)
    client = api(buyer)
    with django_assert_num_queries(queries):
        assert len(client.get(f"/api/v1/{route}/?market=tge24").json()["results"]) == 3
