from decimal import Decimal

import pytest

from tests.trading.factories import make_trade, open_instrument
from trading.verification import verify_market

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.mark.parametrize(
    ("code", "value"),
    [("F_TGe24_M-03-27", "2972000"), ("BASE_M-03-27", "2972000"), ("C_EUA-20", "4000")],
)
def test_a_trade_is_worth_its_price_times_contracts_times_size(code, value):
    trade = make_trade(open_instrument(code), "400.00", 10)
    assert trade.value == Decimal(value)
    assert verify_market(trade.market).trades == 1
