from datetime import date
from decimal import Decimal

import pytest

from core.models import Notice
from tests.helpers import SYSTEM, refused, warsaw
from tests.instruments.factories import listed_instrument
from tests.trading.auctions.factories import INSTANT, amend, capped, established, go, proposal
from tests.trading.factories import done, make_trade, open_instrument, place
from trading import rules, tasks
from trading.engine.terms import Term
from trading.matcher import drain
from trading.models import DiscretionAnalysis, DiscretionReference, DiscretionSwitch, OrderBook
from trading.selectors.discretion import caps_on, references_for
from trading.services import discretion, exchange, orders
from trading.services.discretion_references import approve, change_in_emergency, establish, keep
from trading.verification import verify_market

GROUP = {"product": "BASE", "period_kind": "year"}


def history(instrument, day, traded=0, trades=0, buys=0, sells=0):
    DiscretionAnalysis.objects.create(
        instrument=instrument, day=date.fromisoformat(day), traded=traded, trade_count=trades,
        unfilled_buys=buys, unfilled_sells=sells,
    )  # fmt: skip


def figures(reference):
    names = ("traded", "unfilled_buys", "unfilled_sells", "trade_size", "cap")
    return [str(getattr(reference, name)) for name in names]


def review():
    tasks.review_discretion()
    return DiscretionReference.objects.filter(state="proposed").first()


@pytest.fixture
def series(db, clock):
    """With 2026 behind it: 35 contracts in 3 trades over 3 sessions."""
    instrument = listed_instrument("BASE_Y-29")
    history(instrument, "2025-12-31", 900, 1, 900, 900)
    history(instrument, "2026-01-02", 25, 2, 10, 1)
    history(instrument, "2026-06-01", 10, 1, 20, 0)
    history(instrument, "2026-12-31", 0, 0, 30, 1)
    return instrument


def test_the_four_parameters_are_the_previous_years_averages(series, chair):
    history(series, "2027-01-04", 900, 1)
    reference = establish(instrument=series, actor=chair)
    assert figures(reference) == ["11.67", "20.00", "0.67", "11.66", "11"]
    assert (reference.period_start, reference.first_day) == (date(2026, 1, 1), date(2027, 1, 13))
    assert Notice.objects.get(kind="discretion.parameters").is_public
    with refused("already_established"):
        establish(instrument=series, actor=chair)


def test_a_group_shares_its_parameters_unless_a_series_has_its_own(series, chair):
    other, month = listed_instrument("BASE_Y-28"), listed_instrument("BASE_M-03-27")
    history(other, "2026-06-01", 5, 1, 20, 2)
    group, own = establish(**GROUP, actor=chair), establish(instrument=other, actor=chair)
    assert figures(group) == ["10.00", "20.00", "1.00", "10.00", "10"]
    assert references_for([series, other, month]) == {series.pk: group, other.pk: own}


def test_a_new_series_starts_at_zero_with_a_trade_size_set_by_staff(clock, chair, finance):
    new = {"instrument": listed_instrument("BASE_Y-29")}
    for code, actor, fields in [
        ("trade_size", chair, new),
        ("invalid_average", chair, new | {"trade_size": Decimal(0)}),
        ("forbidden", finance, new | {"trade_size": Decimal(7)}),
        ("scope_required", chair, new | GROUP),
        ("not_on_otf", chair, {"instrument": listed_instrument()}),
        ("no_such_group", chair, {"product": "BASE", "period_kind": "season"}),
    ]:
        with refused(code):
            establish(actor=actor, **fields)
    reference = establish(**new, trade_size=Decimal(7), actor=chair)
    assert figures(reference) == ["0.00", "0.00", "0.00", "7.00", "7"]


def test_the_cap_is_at_most_the_average_trade_and_at_least_the_boards_minimum(series, chair):
    for cap in (4, 12):
        with refused("invalid_cap"):
            establish(instrument=series, cap=cap, actor=chair)
    assert establish(instrument=series, cap=5, actor=chair).cap == 5
    assert establish(**GROUP, cap=11, actor=chair).cap == 11
    small = listed_instrument("BASE_M-03-27")
    assert establish(instrument=small, trade_size=Decimal(2), actor=chair).cap == 5


def test_each_quarter_is_compared_and_may_be_taken_up_for_15_business_days(series, chair, clock):
    first = establish(instrument=series, actor=chair)
    history(series, "2027-03-31", 50, 2, 10, 2)
    clock.move_to(warsaw("2027-04-01 00:00") - INSTANT)
    assert review() is None
    clock.shift(INSTANT)
    quarterly = review()
    assert (review(), quarterly.kind, quarterly.period_start) == (
        quarterly, "quarterly", date(2026, 4, 1),
    )  # fmt: skip
    assert figures(quarterly) == ["20.00", "20.00", "1.00", "20.00", "20"]
    assert references_for([series])[series.pk] == first
    clock.move_to(warsaw("2027-04-22 00:00"))
    with refused("too_late"):
        approve(quarterly, actor=chair)
    clock.shift(-INSTANT)
    approve(quarterly, actor=chair)
    assert references_for([series], date(2027, 4, 21))[series.pk] == first
    assert references_for([series], date(2027, 4, 22))[series.pk] == quarterly


def test_a_quarter_may_change_nothing_but_each_year_has_its_new_period(series, chair, clock):
    first = establish(instrument=series, actor=chair)
    history(series, "2027-03-31", 0, 0, 10, 2)
    clock.move_to(warsaw("2027-04-01 09:00"))
    assert keep(review(), reason="Zmiany są nieistotne.", actor=chair).state == "declined"
    assert review() is None
    clock.move_to(warsaw("2027-07-01 09:00"))
    assert review().kind == "quarterly"
    clock.move_to(warsaw("2027-07-22 00:00"))
    assert (review(), references_for([series])[series.pk]) == (None, first)
    clock.move_to(warsaw("2028-03-01 09:00"))
    annual = review()
    with refused("annual_review"):
        keep(annual, reason="Bez zmian.", actor=chair)
    assert figures(approve(review(), actor=chair)) == ["0.00", "10.00", "2.00", "11.66", "11"]


def test_the_analysis_counts_trades_and_what_stood_in_the_book_at_the_close(power, buyer, clock):
    make_trade(power, "400.00", 4, buyer=buyer, seller=buyer)
    place(buyer, power, "buy", "399.00", 7)
    place(buyer, power, "buy", "398.00", 2, validity="expiry")
    place(buyer, power, "sell", "402.00", 3, validity="session")
    place(buyer, power, "sell", "402.00", 100, local=True)
    done(orders.cancel_order(place(buyer, power, "sell", "402.00", 100), actor=buyer))
    go(clock, "01-12 14:00")
    row = DiscretionAnalysis.objects.get()
    assert (row.traded, row.trade_count, row.unfilled_buys, row.unfilled_sells) == (4, 1, 9, 3)
    assert (row.meets_conditions, proposal()) == (None, None)


@pytest.mark.parametrize(
    ("traded", "buys", "sells", "met"),
    [(10, 20, 0, True), (10, 0, 30, True), (11, 20, 30, False), (0, 19, 29, False)],
)
def test_the_conditions_are_little_trade_and_much_left_on_either_side(traded, buys, sells, met):
    usual = DiscretionReference(traded=10, unfilled_buys=20, unfilled_sells=30)
    row = DiscretionAnalysis(
        reference=usual, traded=traded, unfilled_buys=buys, unfilled_sells=sells
    )
    assert row.meets_conditions is met


def test_only_two_sessions_in_a_row_propose_the_cap(power, buyer, chair, clock):
    established(power)
    go(clock, "01-13 09:00")
    assert proposal() is None
    make_trade(power, buyer=buyer, seller=buyer)
    go(clock, "01-14 09:00")
    go(clock, "01-15 09:00")
    assert proposal() is None
    go(clock, "01-15 14:00")
    assert (proposal().direction, proposal().day) == ("on", date(2027, 1, 15))
    assert Notice.objects.get(kind="discretion.proposed").role == "chair"
    discretion.decline(proposal(), reason="Święta.", actor=chair)
    go(clock, "01-18 09:00")
    assert (proposal(), OrderBook.objects.get().max_volume) == (None, None)
    go(clock, "01-19 09:00")
    undecided = proposal()
    make_trade(power, buyer=buyer, seller=buyer)
    go(clock, "01-19 14:00")
    with refused("wrong_state"):
        discretion.decide(undecided, actor=chair)


@pytest.mark.parametrize(("late", "first_day"), [(0, 14), (1, 15)], ids=["before", "at the open"])
def test_a_decision_binds_from_the_next_open(power, buyer, chair, finance, clock, late, first_day):
    established(power)
    large = place(buyer, power, "buy", "399.00", 9, validity="expiry")
    go(clock, "01-13 09:00")
    go(clock, "01-13 14:00")
    clock.move_to(warsaw("2027-01-14 08:00") - INSTANT + late * INSTANT)
    with refused("forbidden"):
        discretion.decide(proposal(), actor=finance)
    assert discretion.decide(proposal(), actor=chair).first_day == date(2027, 1, first_day)
    assert (
        f"8 contracts from the session of 2027-01-{first_day}"
        in (Notice.objects.get(kind="discretion.on", is_public=True).titles["en"])
    )
    go(clock, "01-14 09:00")
    large.refresh_from_db()
    assert large.state == ("resting" if late else "removed")


def test_the_cap_refuses_larger_orders_of_both_sides_in_its_series_alone(power, buyer, clock):
    other = open_instrument("BASE_Y-29")
    capped(power, clock)
    done(exchange.change_term(power, Term.MAX_VOLUME, 50, actor=SYSTEM))
    for side, price in (("buy", "399.00"), ("sell", "401.00")):
        assert place(buyer, power, side, price, 8).state == "resting"
        with refused("volume_limit") as caught:
            place(buyer, power, side, price, 9)
        assert caught.value.rule == "OTF §70.3"
    assert place(buyer, other, "buy", "399.00", 9).state == "resting"
    done(exchange.start_balancing(power, actor=SYSTEM))
    with refused("volume_limit"):
        place(buyer, power, "buy", "399.00", 9)
    assert verify_market("rtpe").commands


def test_two_lively_sessions_under_the_cap_propose_lifting_it(power, buyer, chair, clock):
    capped(power, clock)
    make_trade(power, buyer=buyer, seller=buyer)
    go(clock, "01-15 09:00")
    assert proposal() is None
    make_trade(power, buyer=buyer, seller=buyer)
    go(clock, "01-15 14:00")
    switch = discretion.decide(proposal(), actor=chair)
    assert (switch.direction, switch.first_day) == ("off", date(2027, 1, 18))
    go(clock, "01-18 09:00")
    assert place(buyer, power, "buy", "399.00", 500).state == "resting"
    go(clock, "01-19 09:00")
    go(clock, "01-19 14:00")
    assert proposal().direction == "on"
    assert DiscretionSwitch.objects.count() == 3


def test_a_trade_cancelled_after_the_close_leaves_the_analysis(power, buyer, clock):
    established(power)
    go(clock, "01-13 13:59")
    trade = make_trade(power, buyer=buyer, seller=buyer)
    go(clock, "01-13 14:00")
    assert proposal() is None
    done(exchange.cancel_trades([trade], actor=SYSTEM))
    assert proposal().direction == "on"


def test_an_emergency_change_binds_at_once_and_may_pass_the_average(power, board, clock):
    capped(power, clock)
    current = references_for([power])[power.pk]
    with refused("invalid_cap"):
        change_in_emergency(current, cap=4, reason="Awaria.", actor=board)
    change_in_emergency(current, cap=40, reason="Awaria bloku.", actor=board)
    drain("rtpe")
    assert OrderBook.objects.get().max_volume == 40
    with refused("wrong_state"):
        change_in_emergency(current, cap=41, reason="Awaria.", actor=board)


def test_a_higher_minimum_lifts_the_caps_in_force(power, clock):
    capped(power, clock)
    amend(rules.DISCRETION_MINIMUM_CAP, "12", date(2027, 2, 1))
    assert caps_on([power], date(2027, 1, 29)) == {power.pk: 8}
    assert caps_on([power], date(2027, 2, 1)) == {power.pk: 12}
