import random
from contextlib import suppress
from datetime import timedelta

import pytest
from django.utils import timezone

from core.errors import Refusal
from core.roles import Role
from oversight.selectors.past_books import book_at
from tests.helpers import START, api, browser, make_user
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place
from trading.models import Order
from trading.services import orders

ROUTE = "/api/v1/audit/book/"


@pytest.fixture
def future(db, clock):
    return open_instrument()


def test_the_book_at_any_past_moment_is_the_one_that_stood_then(future, clock, auditor):
    def queue(side, best):
        resting = Order.objects.resting().filter(side=side).order_by(best, "priority")
        return list(resting.values_list("id", "price", "open_volume"))

    dice, brokers, stood = random.Random(8), [make_trader(), make_trader()], {}
    for _ in range(24):
        clock.shift(timedelta(microseconds=1))
        live, price = list(Order.objects.live().order_by("id")), dice.randint(398, 402)
        with suppress(Refusal):
            if live and dice.random() < 0.45:
                order = dice.choice(live)
                step, terms = dice.choice(
                    [
                        (orders.cancel_order, {}),
                        (orders.suspend_order, {}),
                        (orders.activate_order, {}),
                        (orders.change_order, {"volume": dice.randint(1, 9)}),
                    ]
                )
                done(step(order, actor=order.placed_by, **terms))
            else:
                side = dice.choice(["buy", "sell"])
                place(dice.choice(brokers), future, side, str(price), dice.randint(1, 5))
        stood[timezone.now()] = [queue("buy", "-price"), queue("sell", "price")]

    assert len(set(map(str, stood.values()))) > 12
    for moment, sides in stood.items():
        book = book_at(auditor, future, moment)
        shown = [
            [(e.order_id, e.price, e.open_volume) for e in s] for s in (book.bids, book.offers)
        ]
        assert shown == sides


def test_the_route_gives_the_orders_the_phase_and_the_neighbouring_changes(future, clock, auditor):
    broker = make_trader()
    bid = place(broker, future, "buy", "399.00", 3)
    clock.shift(10)
    make_trade(future, "400.00")
    done(orders.suspend_order(bid, actor=broker))

    def at(seconds):
        moment = START + timedelta(seconds=seconds)
        return api(auditor).get(ROUTE, {"instrument": future.code, "at": moment}).json()

    assert (at(-86400)["phase"], at(-86400)["bids"]) == ("closed", [])
    book = at(5)
    assert (book["phase"], book["last_price"], book["offers"]) == ("continuous", None, [])
    assert [(o["order"], o["company"], o["price"], o["open_volume"]) for o in book["bids"]] == [
        (bid.pk, broker.company_id, "399.00", 3)
    ]
    assert (book["previous_change"][11:19], book["next_change"][11:19]) == ("12:00:00", "12:00:10")
    book = at(10)
    assert (book["last_price"], book["bids"], book["outside"][0]["state"]) == (
        "400.00",
        [],
        "local",
    )
    assert at(11)["code"] == "future_moment"


def test_a_trades_page_leads_to_the_book_just_before_it(future, clock, auditor):
    resting, client = place(make_trader(), future, "sell", "400.00"), browser(auditor)
    clock.shift(1)
    trade = place(make_trader(), future, "buy", "400.00").purchases.get()
    buttons = client.get(f"/admin/trading/trade/{trade.pk}/").context["buttons"]

    before = client.get(next(b.url for b in buttons if b.label == "The book just before"))

    assert str(resting.company) in before.text
    assert str(resting.company) not in client.get(before.context["buttons"][-1].url).text
    later = {"instrument": future.code, "at": "2027-01-13T10:00:00"}
    assert "has not come yet" in client.get("/audit/book/", later).text


@pytest.mark.parametrize("role", [Role.MEMBER, Role.CLEARING, Role.URE])
def test_the_past_book_is_closed_to_those_who_may_not_read_every_order(db, role):
    user = make_user(role)
    assert api(user).get(ROUTE).status_code == browser(user).get("/audit/book/").status_code == 403
