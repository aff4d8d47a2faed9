import pytest

from tests.brokers.factories import make_supervisor
from tests.cancellations.factories import FUTURES, INSTRUMENTS, POWER
from tests.membership.factories import make_member
from tests.trading.factories import make_trade, open_instrument

_MEMBERS = {
    "a": ("Alfa Omyłka S.A.", "ALFAX", "Anna Wnioskująca"),
    "b": ("Beta Korzyść S.A.", "BETAX", "Borys Pytany"),
    "c": ("Cezar Postronny S.A.", "CEZAX", "Celina Trzecia"),
    "d": ("Delta Daleka S.A.", "DELTX", "Dawid Czwarty"),
}


def _supervisor_fixture(letter):
    @pytest.fixture(name=letter)
    def supervisor(db, clock):
        name, code, broker = _MEMBERS[letter]
        company = make_member(name=name, code=code, short_name=" ".join(name.split()[:2]))
        return make_supervisor(company, full_name=broker)

    return supervisor


# The supervising brokers of four members. A is the one that makes the mistake.
a, b, c, d = map(_supervisor_fixture, _MEMBERS)


@pytest.fixture
def futures(db, clock):
    return open_instrument(FUTURES)


@pytest.fixture
def power(db, clock):
    return open_instrument(POWER)


@pytest.fixture
def trade(futures, a, b):
    """A bought 10 futures from B."""
    return make_trade(futures, "400.00", 10, buyer=a, seller=b)


@pytest.fixture(params=INSTRUMENTS)
def any_trade(request, a, b):
    """The same on each of the three venues."""
    return make_trade(open_instrument(request.param), "400.00", 10, buyer=a, seller=b)
