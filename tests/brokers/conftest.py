import pytest

from brokers.services import certificates, keeping
from core.calendar import today
from core.venues import Venue
from tests.brokers.factories import make_contact, make_supervisor
from tests.helpers import SYSTEM
from tests.membership.factories import make_member


@pytest.fixture
def company(db, clock):
    company = make_member()
    make_contact(company)
    return company


@pytest.fixture
def supervisor(company):
    return make_supervisor(company)


@pytest.fixture
def terms(company):
    """Those of Żaneta Łącka, who has passed the exam for every venue."""
    certificates.record_certificate(
        full_name="Żaneta Łącka",
        email="zaneta@firma.example",
        number="p / 1",
        venues=Venue.values,
        passed_on=today(),
        actor=SYSTEM,
    )
    return {
        "venues": [Venue.RIF_FUTURES, Venue.OTF],
        "certificate_number": "P/1",
        "knf_licence_number": "3301",
        "is_qualified": True,
    }


@pytest.fixture
def hire(supervisor, terms):
    def hire(**changes):
        who = {"full_name": "Żaneta Łącka", "email": "zaneta@firma.example", "actor": supervisor}
        return keeping.add_broker(**who | terms | changes)

    return hire
