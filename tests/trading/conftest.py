import pytest

from tests.trading.factories import make_trader, open_instrument


@pytest.fixture
def future(db, clock):
    """F_TGe24_M-03-27, 743 MWh, open at a reference price of 400.00."""
    return open_instrument()


@pytest.fixture
def buyer(db, clock):
    return make_trader()


@pytest.fixture
def seller(db, clock):
    return make_trader()
