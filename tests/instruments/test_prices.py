from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import AnonymousUser

from core.models import Notice
from instruments import selectors, signals
from instruments.models import DailyResult, IndexValue
from instruments.services import prices
from tests.helpers import make_user, refused
from tests.instruments.factories import listed_instrument, settled

pytestmark = pytest.mark.usefixtures("db", "clock")

FRIDAY, MONDAY, TODAY, TOMORROW = (date(2027, 1, day) for day in (8, 11, 12, 13))


def override(result, actor, price="395.50", reasons="Niska płynność"):
    return prices.override_settlement_price(
        result, price=Decimal(price), reasons=reasons, actor=actor
    )


def test_the_announced_price_is_the_reference_until_a_session_is_settled(chair, officer):
    series = listed_instrument(reference_price=None)
    assert list(selectors.awaiting_reference_price()) == [series]
    with refused("forbidden"):
        prices.announce_reference_price(series, price=Decimal(400), actor=officer)
    prices.announce_reference_price(series, price=Decimal(400), actor=chair)
    assert Notice.objects.get(kind="instrument.reference_price").is_public
    assert not selectors.awaiting_reference_price()
    settled(series, TODAY, "410.005")
    assert selectors.reference_price(series, TODAY) == Decimal(400)
    assert selectors.reference_price(series, TOMORROW) == Decimal("410.01")
    with refused("already_traded"):
        prices.announce_reference_price(series, price=Decimal(400), actor=chair)


def test_a_price_announced_after_an_empty_session_applies_to_the_next(future, chair):
    settled(future, TODAY, None)
    prices.announce_reference_price(future, price=Decimal(420), actor=chair)
    assert selectors.reference_price(future, TODAY) == 400
    assert selectors.reference_price(future, TOMORROW) == 420


@pytest.mark.parametrize("price", ["0", "-1", "400.001", "1e9"])
def test_a_price_is_positive_and_in_whole_grosz(price, future, chair):
    with refused("invalid_price"):
        prices.announce_reference_price(future, price=Decimal(price), actor=chair)


def test_the_board_overrides_a_settlement_price_with_reasons(future, board, chair, heard):
    result = settled(future, FRIDAY, "410")
    settled(future, MONDAY, None)
    changes = heard(signals.reference_price_changed)
    with refused("forbidden"):
        override(result, chair)
    with refused("reasons_required"):
        override(result, board, reasons=" ")
    result = override(result, board)
    assert (result.settlement_method, result.computed_price) == ("override", 410)
    assert "395,50 PLN/MWh" in result.override.provisions[0]
    assert selectors.reference_price(future) == Decimal("395.50")
    assert changes == [future.code]
    assert Notice.objects.get(kind="result.overridden").role == "clearing"
    with refused("same_price"):
        override(result, board)


def test_an_override_outlasts_a_recount(future, board):
    override(settled(future, MONDAY, "410"), board)
    result = settled(future, MONDAY, "405")
    assert (result.settlement_price, result.computed_price) == (Decimal("395.50"), 405)


def test_tgeeua_keeps_its_last_value_and_follows_a_recount(board):
    allowance = listed_instrument("C_EUA-20", "300.00")
    settled(allowance, FRIDAY, "310")
    settled(allowance, MONDAY, None)
    assert [each.value for each in IndexValue.objects.all()] == [310, 310]
    result = settled(allowance, FRIDAY, "305")
    assert [each.value for each in IndexValue.objects.all()] == [305, 305]
    with refused("index_not_overridden"):
        override(result, board)


def test_a_delayed_result_is_hidden_from_members_and_the_public(chair, clearing, board):
    allowance = listed_instrument("C_EUA-20", "300.00")
    settled(allowance, MONDAY, "310", is_published=False)

    def seen_by(visitor):
        last = selectors.instruments(visitor).get().last_settlement_price
        return selectors.results(visitor).count(), selectors.index_values(visitor).count(), last

    assert seen_by(AnonymousUser()) == seen_by(make_user()) == (0, 0, None)
    assert seen_by(chair) == seen_by(clearing) == (1, 1, 310)
    prices.set_published("eua", MONDAY, is_published=True, actor=board)
    assert seen_by(AnonymousUser()) == (1, 1, 310)
    assert DailyResult.objects.get().is_published
