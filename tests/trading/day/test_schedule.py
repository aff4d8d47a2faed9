from datetime import date, time, timedelta

import pytest

from core.models import Notice
from tests.helpers import api, refused, warsaw
from tests.instruments.factories import listed_instrument
from tests.trading.factories import make_trade, place, send
from trading.matcher import drain
from trading.models import Command, Order, OrderBook, ScheduleChange, Session, Trade
from trading.services import hours

TUESDAY, WEDNESDAY = date(2027, 1, 12), date(2027, 1, 13)


def phase(instrument):
    return OrderBook.objects.get(instrument=instrument).status


def change(board, **terms):
    usual = {"market": "tge24", "first_day": TUESDAY, "opens": time(8), "closes": time(14)}
    return hours.change_schedule(reason="Test.", actor=board, **usual | terms)


@pytest.mark.parametrize("day", ["2027-03-26", "2027-03-30", "2027-10-29", "2027-11-02"])
def test_the_close_comes_once_at_two_in_warsaw_on_either_side_of_a_clock_change(db, at, day):
    series = listed_instrument("F_TGe24_Y-00-28", "400.00")
    at(f"{day} 07:59:59.999")
    assert not Session.objects.exists()
    at(f"{day} 13:59:59.999")
    assert phase(series) == "continuous"
    at(f"{day} 14:00")
    at(f"{day} 15:00")
    assert Session.objects.get().closed_at == warsaw(f"{day} 14:00")
    assert Command.objects.filter(kind="close").count() == 1


def test_allowances_open_at_eleven_and_nothing_opens_on_a_saturday(db, at):
    listed_instrument("C_EUA-20", "300.00")
    at("2027-01-15 10:59")
    assert not Session.objects.exists()
    at("2027-01-15 11:00")
    at("2027-01-16 12:00")
    assert [(s.day.day, s.state) for s in Session.objects.all()] == [(15, "closed")]


def test_after_downtime_each_order_meets_the_phase_in_which_it_came(
    future, buyer, seller, clock, at
):
    sent = []
    for moment, broker, side in [
        ("2027-01-13 09:00", seller, "sell"),
        ("2027-01-13 13:59:59", buyer, "buy"),
        ("2027-01-13 14:00", buyer, "buy"),
    ]:
        clock.move_to(warsaw(moment))
        sent.append(send(broker, future, side, "404.00"))
    at("2027-01-15 09:00")
    assert [Order.objects.get(pk=e.pk).state for e in sent] == ["filled", "filled", "refused"]
    assert [s.day.day for s in Session.objects.all()] == [15, 13, 12]
    assert str(OrderBook.objects.get().reference_price) == "404.00"


def test_day_orders_expire_at_the_close_and_others_are_checked_before_the_open(
    future, buyer, seller, at
):
    day = place(buyer, future, "buy", "390.00")
    kept = place(buyer, future, "buy", "361.00", validity="expiry")
    make_trade(future, "410.00", buyer=buyer, seller=seller)
    at("2027-01-13 08:00")
    assert [Order.objects.get(pk=o.pk).state for o in (day, kept)] == ["expired", "local"]


def test_round_the_clock_sessions_follow_one_another_through_a_25_hour_day(db, board, at):
    series = listed_instrument("F_TGe24_Y-00-28", "400.00")
    day = date(2027, 10, 31)
    change(
        board,
        first_day=day,
        last_day=day + timedelta(days=1),
        days="all",
        opens=time.min,
        closes=time.min,
    )
    at("2027-10-31 00:00")
    at("2027-11-01 00:00")
    sunday = Session.objects.get(day=date(2027, 10, 31))
    assert (sunday.closed_at - sunday.opened_at).total_seconds() == 25 * 3600
    assert phase(series) == "continuous"


def test_fixings_collect_orders_and_trade_at_one_price(future, buyer, seller, board, at):
    change(board, first_day=WEDNESDAY, opening_fixing_minutes=10, closing_fixing_minutes=5)
    for start, end in (("08:05", "08:10"), ("13:55", "14:00")):
        at(f"2027-01-13 {start}")
        before = Trade.objects.count()
        place(seller, future, "sell", "401.00")
        place(buyer, future, "buy", "401.00")
        assert Trade.objects.count() == before
        at(f"2027-01-13 {end}")
    assert [trade.phase for trade in Trade.objects.order_by("id")] == ["opening", "closing"]


def test_the_board_extends_a_session_under_way_and_tells_knf(future, board, at):
    assert change(board, closes=time(16)).resolution.state == "adopted"
    at("15:59")
    assert phase(future) == "continuous"
    assert Notice.objects.filter(kind="market.schedule", role="knf").exists()
    at("16:00")
    with refused("session_past_changing"):
        change(board, closes=time(18))


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"first_day": date(2027, 1, 11)}, "invalid_first_day"),
        ({"last_day": date(2027, 1, 11)}, "invalid_last_day"),
        ({"closes": time(7)}, "invalid_hours"),
        ({"closes": time(11)}, "session_under_way"),
        ({"days": "none"}, "session_under_way"),
    ],
)
def test_a_schedule_that_cannot_hold_is_refused(future, board, terms, code):
    with refused(code):
        change(board, **terms)
    assert not ScheduleChange.objects.exists()


@pytest.mark.parametrize(
    "beyond",
    [{"days": "all"}, {"opens": time(6, 59)}, {"closes": time(19, 1)}, {"closes": time.min}],
)
def test_rif_leaves_its_days_and_hours_only_for_a_stated_time(clock, board, beyond):
    with refused("outside_trading_hours"):
        change(board, **beyond)
    change(board, opens=time(7), closes=time(19))
    change(board, last_day=WEDNESDAY, **beyond)
    change(board, market="rtpe", **beyond)


def test_a_lasting_schedule_for_allowances_needs_fourteen_days_notice(clock, board):
    with refused("notice_period"):
        change(board, market="eua", first_day=TUESDAY + timedelta(days=13))
    change(board, market="eua", first_day=TUESDAY + timedelta(days=14))
    change(board, market="eua", last_day=WEDNESDAY)
    assert ScheduleChange.objects.count() == 2


def test_only_the_board_calls_sessions_off(future, board, chair, at):
    body = {"market": "tge24", "first_day": WEDNESDAY, "last_day": WEDNESDAY, "days": "none"}
    body |= {"opens": "08:00", "closes": "14:00", "reason": "Przerwa."}
    assert api(chair).post("/api/v1/schedule-changes/", body).status_code == 403
    assert api(board).post("/api/v1/schedule-changes/", body).status_code == 201
    at("2027-01-13 12:00")
    assert phase(future) == "closed"
    at("2027-01-14 12:00")
    assert phase(future) == "continuous"


def test_the_board_delays_an_open_that_has_not_come(future, board, at):
    body = {"opens": "13:00", "reason": "Awaria."}
    assert api(board).post("/api/v1/markets/tge24/delay/", body).status_code == 409
    at("2027-01-13 07:30")
    assert api(board).post("/api/v1/markets/tge24/delay/", body).status_code == 200
    at("2027-01-13 12:59")
    assert phase(future) == "closed"
    at("2027-01-13 13:00")
    drain()
    assert phase(future) == "continuous"
