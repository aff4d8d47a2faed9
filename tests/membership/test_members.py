from datetime import timedelta

import pytest

from core.venues import Market, Venue
from membership.models import Account
from membership.selectors import may_trade
from tests.helpers import START
from tests.membership.factories import make_member

pytestmark = pytest.mark.usefixtures("db", "clock")
INSTANT = timedelta(microseconds=1)


def test_a_member_trades_only_on_its_markets_and_accounts():
    company = make_member(Market.RTPE)
    assert may_trade(company, Market.RTPE)
    assert may_trade(company, Market.RTPE, account=Account.OWN)
    assert not may_trade(company, Market.RTPE, account=Account.CLIENT)
    assert not may_trade(company, Market.RTPG)


def test_an_admission_holds_from_its_start_until_its_membership_ends():
    company, end = make_member(since=START), START + timedelta(days=3)
    company.memberships.filter(venue=Venue.OTF).update(effective_until=end)
    moments = [START - INSTANT, START, end - INSTANT, end]
    assert [may_trade(company, Market.RTPE, at=at) for at in moments] == [False, True, True, False]
    assert may_trade(company, Market.EUA, at=end)
