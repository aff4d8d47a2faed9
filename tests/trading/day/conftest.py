import pytest

from tests.helpers import warsaw
from trading.matcher import drain


@pytest.fixture
def at(clock):
    """Move to a Warsaw time, by default of the first day, and let the matcher catch up."""

    def move(moment):
        clock.move_to(warsaw(moment if "-" in moment else f"2027-01-12 {moment}"))
        drain()

    return move
