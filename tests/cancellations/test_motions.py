"""Cancellations with no request, and suspensions."""

from datetime import timedelta

import pytest

from cancellations import tasks
from cancellations.papers import copies
from cancellations.selectors.assessment import assess
from cancellations.services import answers, motions, requests, suspensions
from core.errors import Conflict
from core.models import Document, Notice
from core.services import documents, resolutions
from tests.cancellations.factories import (
    ALLOWANCE,
    FUTURES,
    MILLISECOND,
    POWER,
    QUARTER_HOUR,
    accepted_case,
    close_at_two,
    current,
    decide,
    filed_case,
    state_of,
)
from tests.helpers import START, refused, warsaw
from tests.trading.factories import make_trade, open_instrument, place
from trading.matcher import drain
from trading.models import OrderBook

HALF_HOUR = 2 * QUARTER_HOUR


def propose(trade, ground, actor, **terms):
    usual = {"market": trade.market, "reason": "Awaria systemu.", "removes_orders": False}
    return current(motions.propose(ground=ground, actor=actor, **usual | terms))


def is_suspended(instrument):
    drain(instrument.market)
    return OrderBook.objects.get(instrument=instrument).is_suspended


@pytest.mark.parametrize(
    ("code", "ground", "basis"),
    [
        (POWER, "force_majeure", "OTF §91.1a"),
        ("GAS_BASE_M-03-27", "grid_refusal", "OTF §91.1a"),
        (POWER, "band_failure", "OTF §80.1c"),
        (ALLOWANCE, "session", "RIF 2021 §9"),
        (ALLOWANCE, "force_majeure", None),
        (FUTURES, "session", None),
    ],
)
def test_the_exchange_cancels_with_no_consent_on_the_grounds_of_each_rulebook(
    a, b, board, code, ground, basis
):
    trade = make_trade(open_instrument(code), buyer=a, seller=b)
    if basis is None:
        with refused("ground_not_allowed"):
            propose(trade, ground, board)
        return
    case = decide(propose(trade, ground, board))
    assert (state_of(trade), case.resolution.legal_basis) == ("cancelled", basis)
    told = Notice.objects.about(case).filter(kind="cancellation.cancelled")
    assert {"knf", "clearing"} <= set(told.values_list("role", flat=True))
    assert told.filter(company__in=[a.company, b.company]).count() == 2


def test_a_periods_prices_are_those_of_one_instrument_to_the_second(power, a, b, chair, clock):
    before = make_trade(power, buyer=a, seller=b)
    clock.shift(timedelta(minutes=1, milliseconds=500))
    inside = make_trade(power, buyer=a, seller=b)
    elsewhere = make_trade(open_instrument("BASE_M-04-27"), buyer=a, seller=b)
    clock.shift(timedelta(milliseconds=500))
    after, resting = make_trade(power, buyer=a, seller=b), place(a, power, "buy", "399.00")
    moment = START + timedelta(minutes=1)
    period = {"period_start": moment, "period_end": moment}

    with refused("instrument_required"):
        propose(inside, "prices", chair, **period)
    with refused("invalid_period"):
        propose(inside, "prices", chair, instrument=power, period_end=START + HALF_HOUR)
    with refused("no_trades"):
        propose(inside, "prices", chair, instrument=power, period_end=START - HALF_HOUR)
    with refused("forbidden"):
        propose(inside, "prices", a, instrument=power, **period)
    case = propose(inside, "prices", chair, instrument=power, **period)
    with refused("already_proposed"):
        propose(inside, "prices", chair, instrument=power, **period)
    with refused("not_asked"):
        answers.answer(case, consent=False, reason="Nie.", actor=b)
    with refused("forbidden"):
        requests.withdraw_request(case, actor=a)

    decide(case)
    states = [state_of(each) for each in (before, inside, elsewhere, after, resting)]
    assert states == ["concluded", "cancelled", "concluded", "concluded", "resting"]


@pytest.mark.parametrize("is_final", [True, False])
def test_a_session_stops_while_it_is_heard_and_the_decision_settles_its_orders(
    power, a, b, chair, board, is_final
):
    trade, resting = make_trade(power, buyer=a, seller=b), place(a, power, "buy", "399.00")
    with refused("board_only"):
        propose(trade, "session", chair)
    with refused("whole_session"):
        propose(trade, "session", board, instrument=power)
    case = propose(trade, "session", board, removes_orders=is_final, stops_trading=is_final)
    assert is_suspended(power)
    with refused("cannot_resume"):
        suspensions.resume(case, actor=board)
    assert decide(case).resolution.legal_basis == "OTF §50.4a"
    assert is_suspended(power) == is_final
    assert state_of(resting) == ("removed" if is_final else "resting")


@pytest.mark.parametrize(("ground", "start"), [("prices", "12:00"), ("session", "14:00")])
def test_on_allowances_the_board_has_thirty_minutes(a, b, board, clock, ground, start):
    trade = make_trade(open_instrument(ALLOWANCE), buyer=a, seller=b)
    terms = {"instrument": trade.instrument} if ground == "prices" else {}
    if ground == "session":
        close_at_two(trade.market, clock)
    clock.move_to(warsaw(f"2027-01-12 {start}") + HALF_HOUR)
    case = propose(trade, ground, board, **terms)
    assert assess(case).verdict == "may_cancel"
    clock.shift(MILLISECOND)
    with refused("conditions_not_met"):
        decide(case)
    tasks.follow_up_cases()
    resolutions.adopt(resolutions.draft_about(case), actor=board)
    with pytest.raises(Conflict):
        propose(trade, ground, board, **terms)


def test_a_long_list_of_trades_goes_into_a_file(power, a, b, board, monkeypatch):
    monkeypatch.setattr(copies, "MOST_TRADES_PRINTED", 2)
    trades = [make_trade(power, buyer=a, seller=b) for _ in range(3)]
    case = decide(propose(trades[0], "band_failure", board), reason="Zlecenia ALFAX.")
    public = Document.objects.about(case.resolution).get(is_public=True).facts
    listing = Document.objects.about(case).get(is_public=True)
    assert (len(public["trades"]), public["full_list"]["sha256"]) == (2, listing.sha256)
    assert documents.content_of(listing).count(b"RTPE-") == 3
    assert public["reasons"].endswith("Zlecenia […].")


def test_on_futures_a_suspension_ends_thirty_minutes_after_the_request(trade, a, chair, clock):
    case = accepted_case(trade)
    clock.shift(QUARTER_HOUR)
    with refused("forbidden"):
        suspensions.suspend(case, actor=a)
    with refused("suspension_time"):
        suspensions.suspend(case, until=START + HALF_HOUR + MILLISECOND, actor=chair)
    assert suspensions.suspend(case, actor=chair).suspended_until == START + HALF_HOUR
    assert is_suspended(trade.instrument)
    clock.shift(QUARTER_HOUR + MILLISECOND)
    assert not is_suspended(trade.instrument)
    with refused("cannot_suspend"):
        suspensions.suspend(case, actor=chair)


def test_a_suspension_ends_when_staff_say_so_or_with_its_case(power, a, b, chair):
    case = filed_case(make_trade(power, buyer=a, seller=b))
    for end in (
        lambda: suspensions.resume(case, actor=chair),
        lambda: requests.withdraw_request(case, actor=a),
    ):
        suspensions.suspend(case, actor=chair)
        assert is_suspended(power)
        end()
        assert not is_suspended(power)
