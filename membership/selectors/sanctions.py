"""Sanctions screening is the exchange's own record: no applicant or member sees it."""

from django.db.models import QuerySet

from core.models import Company, User
from membership.models import SanctionsEntry, SanctionsHit, SanctionsImport
from membership.selectors.applications import READERS


def hits(user: User) -> QuerySet[SanctionsHit]:
    found = SanctionsHit.objects.select_related("company", "entry", "decided_by")
    return found if user.role in READERS else found.none()


def entries(user: User) -> QuerySet[SanctionsEntry]:
    return SanctionsEntry.objects.all() if user.role in READERS else SanctionsEntry.objects.none()


def lists_in_use() -> QuerySet[SanctionsImport]:
    return SanctionsImport.objects.order_by("source", "-id").distinct("source")


def hits_against(company: Company) -> QuerySet[SanctionsHit]:
    """Those not cleared, whose entry is still listed."""
    standing = company.sanctions_hits.filter(entry__in=SanctionsEntry.objects.listed())
    return standing.exclude(state=SanctionsHit.State.CLEARED)
