"""Who is a member, and who may trade."""

from collections.abc import Collection
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from core import prepared
from core.models import Company, User
from core.roles import INSIDERS, Role
from instruments.models import Instrument
from membership.models import Admission, Membership, Suspension

MEMBER_READERS = INSIDERS | {Role.CLEARING}

# Every order asks this, and the matcher asks it for a whole batch at once. The market is $4, and
# the moment $5. The subqueries hide the lists' length, so that one plan serves every call.
_MAY_TRADE = """
    SELECT asked.company, asked.instrument, asked.account
    FROM unnest((SELECT $1::bigint[]), (SELECT $2::bigint[]), (SELECT $3::text[]))
        AS asked (company, instrument, account)
    CROSS JOIN LATERAL (
        SELECT FROM membership_membership m
        JOIN membership_admission a ON a.membership_id = m.id
        WHERE m.company_id = asked.company AND a.market = $4
            AND a.account = coalesce(asked.account, a.account)
            AND a.effective_from <= $5 AND coalesce(a.effective_until > $5, true)
            AND coalesce(m.effective_until > $5, true)
            AND NOT EXISTS (
                SELECT FROM membership_suspension s
                WHERE s.membership_id = m.id
                    AND s.effective_from <= $5 AND s.effective_until > $5
                    AND (a.market = ANY(s.markets) OR EXISTS (
                        SELECT FROM membership_suspension_instruments i
                        WHERE i.suspension_id = s.id AND i.instrument_id = asked.instrument
                    ))
            )
        LIMIT 1
    ) AS admitted
"""
# A company's id, with an instrument's id and an account, or None for any.
Trader = tuple[int, int | None, str | None]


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


def suspensions_in_force(at: datetime | None = None) -> QuerySet[Suspension]:
    at = at or timezone.now()
    return Suspension.objects.filter(effective_from__lte=at, effective_until__gt=at)


def may_trade(
    company: Company | int,
    market: str,
    *,
    at: datetime | None = None,
    instrument: Instrument | None = None,
    account: str | None = None,
) -> bool:
    """Whether the company may place orders. With no `account`, either one will do.

    With no `instrument`, a suspension in single series of the market does not count.
    """
    company_id = company if isinstance(company, int) else company.pk
    asked = (company_id, instrument.pk if instrument else None, str(account) if account else None)
    return bool(who_may_trade([asked], market, at=at or timezone.now()))


def who_may_trade(asked: Collection[Trader], market: str, *, at: datetime) -> set[Trader]:
    """`may_trade` for at least one trader, in one query."""
    companies, instruments, accounts = map(list, zip(*asked, strict=True))
    return set(prepared.run(_MAY_TRADE, [companies, instruments, accounts, str(market), at]))
