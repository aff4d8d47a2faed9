"""Who is a member, and who may trade."""

from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from core.models import Company, User
from core.roles import INSIDERS, Role
from instruments.models import Instrument
from membership.models import Admission, Membership

MEMBER_READERS = INSIDERS | {Role.CLEARING}


def memberships(user: User) -> QuerySet[Membership]:
    found = Membership.objects.select_related("company", "resolution")
    return found if user.role in MEMBER_READERS else found.filter(company=user.company_id)


def membership_of(
    company: Company | int, venue: str, *, at: datetime | None = None
) -> Membership | None:
    return Membership.objects.in_force(at).filter(company=company, venue=venue).first()


def admissions_in_force(at: datetime | None = None) -> QuerySet[Admission]:
    """Every company's admissions whose membership has not ended."""
    at = at or timezone.now()
    is_member = Q(membership__effective_until=None) | Q(membership__effective_until__gt=at)
    return Admission.objects.in_force(at).filter(is_member)


def may_trade(
    company: Company | int,
    market: str,
    *,
    at: datetime | None = None,
    instrument: Instrument | None = None,
    account: str | None = None,
) -> bool:
    """Whether the company may place orders. With no `account`, either one will do."""
    admitted = admissions_in_force(at).filter(membership__company=company, market=market)
    if account:
        admitted = admitted.filter(account=account)
    return admitted.exists()
