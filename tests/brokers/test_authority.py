import pytest

from brokers import selectors
from core.venues import Venue
from tests.brokers.factories import make_broker, make_contact, make_supervisor
from tests.helpers import refused
from tests.membership.factories import make_member

pytestmark = pytest.mark.django_db


def test_only_a_broker_of_the_venue_trades_and_one_query_says_so(django_assert_num_queries):
    broker = make_broker(make_member(), Venue.OTF)
    with django_assert_num_queries(1):
        assert selectors.trading_authority(broker, Venue.OTF, account="own").accounts == ["own"]
    with refused("not_a_broker"):
        selectors.trading_authority(broker, Venue.RIF_FUTURES)
    with refused("wrong_account"):
        selectors.trading_authority(broker, Venue.OTF, account="client")


def test_supervisors_and_contacts_are_those_of_one_company_and_venue():
    company = make_member()
    supervisor, contact = make_supervisor(company, Venue.OTF), make_contact(company, Venue.OTF)
    broker, stranger = make_broker(company), make_supervisor()
    assert list(selectors.supervising_brokers(company)) == [supervisor]
    assert list(selectors.contact_persons(company, Venue.OTF)) == [contact]
    assert not selectors.contact_persons(company, Venue.RIF_FUTURES)
    assert selectors.is_supervising_broker(supervisor, company, Venue.OTF)
    assert not selectors.is_supervising_broker(supervisor, company, Venue.RIF_FUTURES)
    assert not selectors.is_supervising_broker(broker, company, Venue.OTF)
    assert not selectors.is_supervising_broker(stranger, company, Venue.OTF)
