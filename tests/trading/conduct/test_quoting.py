"""The clock starts at 12:00, and so does each agreement: the duty lasts two hours."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from core.calendar import today
from core.models import Notice
from fees.choices import Fee
from fees.models import Charge
from tests.helpers import START, SYSTEM, api, browser, warsaw
from tests.trading.factories import done, make_trade, place
from tests.trading.maker_factories import finish_day, make_agreement
from trading import quoting, signals
from trading.matcher import drain
from trading.models import QuotingDay, Session
from trading.services import exchange, makers, orders

HOUR = timedelta(hours=1)


def quote(broker, instrument, volume=5, **ticket):
    return [
        place(broker, instrument, side, price, volume, market_maker=True, **ticket)
        for side, price in (("buy", "398.00"), ("sell", "402.00"))
    ]


@pytest.mark.parametrize(
    ("book", "is_valid"),
    [
        ([("buy", "398", 5), ("sell", "402", 5)], True),
        ([("buy", "398", 5), ("sell", "402.01", 5)], False),
        ([("buy", "398", 5), ("sell", "402", 4)], False),
        ([("buy", "398", 5)], False),
        ([("buy", "399", 2), ("buy", "398", 3), ("sell", "402", 5)], True),
        ([("buy", "401", 1), ("buy", "390", 5), ("sell", "402", 5)], False),
        ([("buy", "398", 5), ("sell", "399", 1), ("sell", "410", 5)], False),
    ],
)
def test_a_quote_has_the_volume_on_both_sides_within_the_spread(book, is_valid):
    steps = [
        quoting.OrderStep(START, number, side, Decimal(price), volume)
        for number, (side, price, volume) in enumerate(book)
    ]
    assert bool(quoting.quoted_spans(steps, 5, Decimal(4))) == is_valid


@pytest.mark.parametrize(
    ("quoted", "percent", "is_met"),
    [(HOUR, "50.00", True), (HOUR - timedelta(microseconds=1), "49.99", False)],
)
def test_exactly_the_required_share_is_enough(future, seller, clock, quoted, percent, is_met):
    make_agreement(seller, future)
    bid, _offer = quote(seller, future)
    clock.shift(quoted)
    done(orders.cancel_order(bid, actor=seller))
    finish_day(clock, future.market)
    day = QuotingDay.objects.get()
    assert (day.trading_time, day.quoted_time) == (2 * HOUR, quoted)
    assert (day.percent, day.is_met) == (Decimal(percent), is_met)
    assert Notice.objects.filter(kind="market_maker.duty_missed").exists() != is_met


def test_a_fill_below_the_minimum_ends_the_quote_and_plain_orders_do_not_count(
    future, seller, buyer, clock
):
    make_agreement(seller, future)
    quote(seller, future)
    clock.shift(HOUR / 2)
    place(buyer, future, "buy", "402.00", 1)
    place(seller, future, "sell", "402.00", 5)
    finish_day(clock, future.market)
    assert QuotingDay.objects.get().quoted_time == HOUR / 2


def test_a_halt_and_a_suspended_agreement_are_outside_the_duty(future, seller, board, clock):
    agreement = make_agreement(seller, future)
    quote(seller, future)
    done(exchange.halt(future, cause="test", until=timezone.now() + HOUR / 2, actor=SYSTEM))
    clock.shift(HOUR / 2)
    drain(future.market)
    clock.shift(HOUR)
    makers.suspend(agreement, actor=board, reason="Checks")
    finish_day(clock, future.market)
    day = QuotingDay.objects.get()
    assert day.trading_time == day.quoted_time == HOUR


def test_yesterdays_orders_count_from_the_open(future, seller, clock, chair):
    agreement = make_agreement(seller, future)
    quote(seller, future, validity="expiry")
    finish_day(clock, future.market)
    clock.move_to(warsaw("2027-01-13 08:00"))
    drain(future.market)
    clock.shift(HOUR)
    [running] = (
        api(seller).get(f"/api/v1/maker-agreements/{agreement.pk}/running/").json()["results"]
    )
    assert (running["quoted_seconds"], running["percent"]) == (3600, "100.00")
    assert "1:00:00" in browser(seller).get(agreement.get_absolute_url()).text
    finish_day(clock, future.market)
    assert QuotingDay.objects.get(day=today()).quoted_time == 6 * HOUR
    assert "<svg" in browser(chair).get(f"/admin/trading/makeragreement/{agreement.pk}/").text
    assert "6:00:00" in browser(chair).get("/admin/trading/quotingday/").text


@pytest.mark.parametrize(
    ("volume", "has_discount", "granted"),
    [(15, True, ["-148.60"]), (14, True, []), (15, False, [])],
)
def test_a_day_that_is_met_earns_the_discount_on_flagged_trades(
    future, seller, buyer, clock, volume, has_discount, granted
):
    make_agreement(seller, future, has_discount=has_discount)
    quote(seller, future, volume)
    make_trade(future, seller=seller, buyer=buyer)
    place(buyer, future, "buy", "402.00", 10)
    finish_day(clock, future.market)
    signals.session_final.send(Session, session=Session.objects.get(), actor=SYSTEM)
    discounts = Charge.objects.filter(fee=Fee.DISCOUNT)
    assert [(each.company, str(each.net)) for each in discounts] == [
        (seller.company, net) for net in granted
    ]


def test_only_the_member_and_staff_see_its_days(future, seller, buyer, chair, clearing, clock):
    agreement = make_agreement(seller, future)
    finish_day(clock, future.market)
    days = "/api/v1/quoting-days/?is_met=false"
    assert [len(api(user).get(days).json()["results"]) for user in (seller, chair, buyer)] == [
        1,
        1,
        0,
    ]
    assert api(clearing).get(days).status_code == 403
    assert api(clearing).get(f"/api/v1/maker-agreements/{agreement.pk}/running/").status_code == 403
