"""Two cases that cover the same trade."""

from decimal import Decimal

from cancellations.services import decisions, review
from core.models import Resolution
from tests.cancellations.factories import (
    accepted_case,
    cancelled_case,
    consent,
    current,
    decide,
    filed_case,
    state_of,
)
from tests.helpers import refused
from tests.trading.factories import make_trade


def test_when_both_sides_ask_the_first_decision_settles_the_other_case(trade, chair):
    buyers, sellers = consent(accepted_case(trade)), filed_case(trade, side="sell")
    assert decide(buyers).state == "cancelled"
    sellers = current(sellers)
    assert (sellers.state, sellers.cancelled_value) == ("moot", None)
    with refused("wrong_state"):
        review.accept(sellers, actor=chair)


def test_a_trade_whose_cancellation_waits_in_the_journal_cannot_be_granted_again(trade, board):
    first, second = consent(accepted_case(trade)), consent(accepted_case(trade, side="sell"))
    assert decisions.decide(first, cancel=True, actor=board).state == "granted"
    with refused("conditions_not_met"):
        decisions.decide(second, cancel=True, actor=board)
    assert (current(first).state, current(second).state) == ("cancelled", "moot")
    assert Resolution.objects.filter(kind="trade_cancellation").count() == 1


def test_a_wider_case_goes_on_without_the_trade_that_another_has_cancelled(futures, a, b, c, d):
    early = make_trade(futures, volume=2, buyer=a, seller=b)
    late = make_trade(futures, volume=40, buyer=c, seller=d)
    wider = consent(accepted_case(early), b.company)
    with refused("consent_missing"):
        decide(wider)

    assert cancelled_case(late).cancelled_value == late.value
    wider = decide(wider)
    assert (state_of(early), wider.cancelled_value) == ("cancelled", Decimal("594400.00"))


def test_a_refusal_in_one_case_leaves_the_other_free(trade):
    first, second = accepted_case(trade), consent(accepted_case(trade, side="sell"))
    decide(first, cancel=False)
    assert decide(second).state == "cancelled"
