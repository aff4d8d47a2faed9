import pytest

from tests.trading.auctions.factories import announced, go
from tests.trading.factories import open_instrument


@pytest.fixture
def power(db, clock):
    """BASE_Y-28, 8,784 MWh, open at a reference price of 400.00."""
    return open_instrument("BASE_Y-28")


@pytest.fixture
def sale(power, seller, clock):
    """The seller's auction of 30 contracts at 400.00 or more, just open for bids."""
    auction = announced(seller, power)
    go(clock, "01-18 10:00")
    return auction
