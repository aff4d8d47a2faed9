"""One-line members and applications."""

from datetime import timedelta

from django.utils import timezone

from core.models import Resolution
from core.venues import Market
from membership.models import Account, Admission, Category, Membership
from tests.helpers import make_company


def make_membership(company, venue, *, since=None, category=Category.OTHER):
    """A membership as a bare fact: no application, signal or notice comes with it."""
    since = since or timezone.now() - timedelta(days=1)
    resolution = Resolution.objects.create(
        state=Resolution.State.ADOPTED,
        kind="membership.grant",
        company=company,
        venue=venue,
        title="przyznania statusu członka",
        provisions=[],
        adopted_at=since,
        effective_at=since,
    )
    return Membership.objects.create(
        company=company, venue=venue, category=category, effective_from=since, resolution=resolution
    )


def make_member(*markets, company=None, accounts=(Account.OWN,), since=None, **fields):
    """A company admitted to the markets (all five by default), since yesterday."""
    company = company or make_company(**fields)
    category = Category.INVESTMENT_FIRM if Account.CLIENT in accounts else Category.OTHER
    for market in map(Market, markets or Market):
        membership = company.memberships.not_ended().filter(venue=market.venue).first()
        membership = membership or make_membership(
            company, market.venue, since=since, category=category
        )
        Admission.objects.bulk_create(
            Admission(
                membership=membership,
                market=market,
                account=account,
                effective_from=since or membership.effective_from,
                resolution=membership.resolution,
            )
            for account in accounts
        )
    return company
