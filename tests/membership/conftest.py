import pytest

from core.venues import Venue
from tests.helpers import make_user
from tests.membership.factories import make_member
from tests.membership.standing_factories import membership_on


@pytest.fixture
def company(db):
    return make_member()


@pytest.fixture
def member(company):
    return make_user(company=company)


@pytest.fixture
def otf(company):
    return membership_on(company, Venue.OTF)
