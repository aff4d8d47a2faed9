"""A decision that falls after the close corrects everything that the close had reckoned."""

from datetime import timedelta
from decimal import Decimal

import pytest

from cancellations.services import motions, review
from core.models import Document
from core.services import documents
from fees import tasks as billing
from fees.choices import Fee
from instruments.models import IndexValue
from tests.cancellations.factories import (
    ALLOWANCE,
    INSTRUMENTS,
    QUARTER_HOUR,
    accepted_case,
    close_at_two,
    consent,
    decide,
    fax,
    filed_case,
    verified,
)
from tests.fees.factories import nets
from tests.helpers import refused, warsaw
from tests.trading.factories import make_trade, open_instrument, place
from trading.models import Session, Trade
from trading.selectors.positions import positions
from trading.tasks import finish_sessions


def charge():
    billing.charge_trades()
    billing.charge_events()


def session_with_a_mistake(instrument, a, b, c, clock):
    """One sound trade at 400.00 and a wrong one at 408.00, and then the close."""
    make_trade(instrument, "400.00", 2, buyer=c, seller=b)
    clock.move_to(warsaw("2027-01-12 13:55"))
    wrong = make_trade(instrument, "408.00", 6, buyer=a, seller=b)
    close_at_two(instrument.market, clock)
    assert instrument.results.get().settlement_price == Decimal("406.00")
    return wrong


@pytest.mark.parametrize("code", INSTRUMENTS)
def test_all_comes_out_as_if_the_trade_had_never_been_made(a, b, c, clock, code):
    instrument = open_instrument(code)
    wrong = session_with_a_mistake(instrument, a, b, c, clock)
    charge()
    case = consent(accepted_case(wrong))
    clock.shift(timedelta(hours=2))
    finish_sessions()
    assert Session.objects.get(market=wrong.market).state == "closed"

    decide(case)
    result = instrument.results.get()
    assert (result.trade_count, result.volume, result.value) == (1, 2, instrument.value_of(400, 2))
    assert result.high_price == result.close_price == result.settlement_price == Decimal("400.00")
    if code == ALLOWANCE:
        assert IndexValue.objects.get().value == Decimal("400.00")
    else:
        assert result.open_interest == 2
    held = {each.company: each.net for each in positions(Trade.objects.all())}
    assert held == {b.company_id: -2, c.company_id: 2}
    confirmation = Document.objects.filter(kind="trade_confirmation", company=b.company).latest(
        "id"
    )
    assert [row["is_cancelled"] for row in confirmation.facts["trades"]] == [False, True]

    charge()
    assert (nets(a.company, Fee.TRADE), len(nets(b.company, Fee.TRADE))) == ([], 1)
    assert nets(a.company, Fee.CANCELLATION_REQUEST) == ["10000.00"]
    finish_sessions()
    handed_over = documents.content_of(Session.objects.get(market=wrong.market).clearing_file)
    assert (handed_over.count(code.encode()), wrong.number.encode() in handed_over) == (1, False)
    assert "1 cancellations agree" in verified()


def test_a_late_error_changes_only_the_settlement_price(futures, a, b, c, chair, clock):
    wrong = session_with_a_mistake(futures, a, b, c, clock)
    clock.shift(QUARTER_HOUR)
    review.confirm_error(filed_case(wrong), actor=chair)
    result = futures.results.get()
    assert (result.settlement_price, result.volume) == (Decimal("400.00"), 8)


def test_nothing_is_cancelled_once_it_has_gone_to_clearing(power, a, b, c, chair, clock):
    wrong = session_with_a_mistake(power, a, b, c, clock)
    clock.shift(timedelta(hours=2))
    finish_sessions()
    with refused("handed_over"):
        motions.propose(
            ground="band_failure",
            market="rtpe",
            reason="Awaria.",
            removes_orders=False,
            actor=chair,
        )
    case = accepted_case(wrong, paper=fax(a, wrong.concluded_at), actor=chair)
    with refused("conditions_not_met") as caught:
        decide(consent(case))
    assert caught.value.details == {"unmet": ["before_clearing"]}


def test_a_futures_case_does_not_reach_into_an_earlier_session(futures, a, b, c, clock):
    order = place(a, futures, "buy", "399.00", validity="expiry")
    make_trade(futures, buyer=c, seller=b)
    clock.shift(timedelta(days=1))
    place(b, futures, "sell", "399.00")
    case = accepted_case(order.purchases.get())
    assert list(case.trades.all()) == [order.purchases.get()]
