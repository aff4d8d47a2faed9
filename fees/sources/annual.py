"""Annual fees: due on 1 January, or on the day in the year when the right begins.

They are never refunded (RIF 2015 Załącznik, note 1; RIF 2021 and OTF, note 3).
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime

from django.db.models.functions import Least
from django.utils import timezone

from brokers.models import Access
from core.calendar import at_warsaw, today, warsaw_date
from core.money import round_to_grosz
from fees.choices import Fee
from fees.models import Charge
from fees.tariff import Tariff
from membership.models import Admission, Membership

# The fee for a company's first access of a kind, and for each further one.
_ACCESS_FEES: dict[str, tuple[Fee | None, Fee]] = {
    Access.Kind.BROKER: (Fee.BROKER_ACCESS, Fee.FURTHER_BROKER_ACCESS),
    Access.Kind.VIEWER: (Fee.VIEWER_ACCESS, Fee.VIEWER_ACCESS),
    Access.Kind.TECHNICAL: (Fee.TECHNICAL_ACCESS, Fee.TECHNICAL_ACCESS),
    Access.Kind.MIFID: (None, Fee.FURTHER_MIFID_ACCESS),
}


def memberships(tariff: Tariff) -> Iterator[Charge]:
    for membership in Membership.objects.order_by("effective_from", "id"):
        for start in _yearly_starts(membership.effective_from, membership.effective_until):
            yield _once_a_year(tariff, Fee.MEMBERSHIP, membership.venue, membership, start)


def markets(tariff: Tariff) -> Iterator[Charge]:
    """Pro rata by months in the first year, the first month included (note 2)."""
    for admission, start in _years_of_admissions():
        if not tariff.has(Fee.MARKET, admission.market):
            continue
        charge = _once_a_year(tariff, Fee.MARKET, admission.market, admission.membership, start)
        if (months := 13 - charge.day.month) < 12:
            charge.terms = {"annual": str(charge.unit_price), "months": str(months)}
            charge.unit_price = charge.net = round_to_grosz(charge.unit_price * months / 12)
        yield charge


def systems(tariff: Tariff) -> Iterator[Charge]:
    """On the RIF one fee covers all of a member's accesses, from its admission."""
    for admission, start in _years_of_admissions():
        membership = admission.membership
        if tariff.has(Fee.SYSTEM_ACCESS, membership.venue):
            yield _once_a_year(tariff, Fee.SYSTEM_ACCESS, membership.venue, membership, start)


def accesses(tariff: Tariff) -> Iterator[Charge]:
    """On the OTF each access has its own fee (OTF Załącznik 3.4)."""
    earlier: defaultdict[tuple[int, str, str], list[Access]] = defaultdict(list)
    for access in Access.objects.select_related("engagement").order_by("effective_from", "id"):
        company_id = access.engagement.company_id
        others = earlier[company_id, access.venue, access.kind]
        first_fee, further_fee = _ACCESS_FEES[access.kind]
        for start in _yearly_starts(access.effective_from, access.effective_until):
            is_further = any(_lasts_past(other.effective_until, start) for other in others)
            fee, day = further_fee if is_further else first_fee, warsaw_date(start)
            if fee and tariff.has(fee, access.venue):
                yield tariff.charge(
                    fee,
                    access.venue,
                    day,
                    source_key=f"access:{access.pk}:{day.year}",
                    company_id=company_id,
                    subject=f"{day.year}, {access.engagement.full_name}",
                    about=access,
                )
        others.append(access)


def _once_a_year(
    tariff: Tariff, fee: Fee, scope: str, membership: Membership, start: datetime
) -> Charge:
    """The key names no agreement, so a company that returns within a year does not pay again."""
    day = warsaw_date(start)
    return tariff.charge(
        fee,
        scope,
        day,
        source_key=f"{fee}:{membership.company_id}:{scope}:{day.year}",
        company_id=membership.company_id,
        subject=str(day.year),
        about=membership,
    )


def _years_of_admissions() -> Iterator[tuple[Admission, datetime]]:
    """Earliest first, because the first charge with a key is the one that is kept."""
    admissions = Admission.objects.select_related("membership").annotate(
        end=Least("effective_until", "membership__effective_until")
    )
    for admission in admissions.order_by("effective_from", "id"):
        for start in _yearly_starts(admission.effective_from, admission.end):
            yield admission, start


def _yearly_starts(since: datetime, until: datetime | None) -> Iterator[datetime]:
    """The first moment of a period in each of its calendar years so far."""
    for year in range(warsaw_date(since).year, today().year + 1):
        start = max(since, at_warsaw(date(year, 1, 1)))
        if start <= timezone.now() and _lasts_past(until, start):
            yield start


def _lasts_past(until: datetime | None, moment: datetime) -> bool:
    return until is None or until > moment
