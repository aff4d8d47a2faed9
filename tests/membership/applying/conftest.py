import pytest

from tests.membership.applying.factories import Applicant


@pytest.fixture
def applicant(db, clock):
    return Applicant()
