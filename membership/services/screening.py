"""Screening against the sanctions lists. The system finds likenesses; a person decides each."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core import audit
from core.actors import Process, require
from core.errors import Conflict
from core.models import Company, User
from core.roles import Role
from core.services import notices
from core.text import phrase, verbatim
from core.venues import Venue
from core.workflow import advance, lock
from membership.dossier.sheet import current_owners
from membership.models import (
    Application,
    Membership,
    SanctionsEntry,
    SanctionsHit,
    SanctionsImport,
)
from membership.sanctions.names import Index
from membership.selectors.sanctions import hits_against
from membership.services.validation import check_text

Subject = SanctionsHit.Subject
_SCREENING = Process(gettext_noop("sanctions screening"))


@dataclass(frozen=True)
class _Lists:
    names: Index[int]
    numbers: dict[str, list[int]]


def hold_lists(*, to_change: bool = False) -> None:
    """An import and a screening that run at once must not miss each other."""
    function = "pg_advisory_xact_lock" if to_change else "pg_advisory_xact_lock_shared"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(hashtext('membership.sanctions'))")


@transaction.atomic
def screen(*companies: Company) -> list[SanctionsHit]:
    """For services. Each likeness is raised once, and what was decided stays decided."""
    hold_lists()
    version = SanctionsImport.objects.values_list("id", "sha256").first()
    if version is None:
        return []
    lists = _lists(version)
    return [hit for company in companies for hit in _raise_hits(company, lists)]


def screened_companies() -> QuerySet[Company]:
    applying = Application.objects.filter(state__in=Application.PENDING).values("company")
    members = Membership.objects.not_ended().values("company")
    return Company.objects.filter(Q(pk__in=applying) | Q(pk__in=members))


def check_clear(company: Company, venue: str) -> None:
    hold_lists()
    states = set(hits_against(company).values_list("state", flat=True))
    rule = "OTF §19.2, §23.2" if venue == Venue.OTF else ""
    if SanctionsHit.State.CONFIRMED in states:
        message = _("The applicant or its owner is on a sanctions list.")
        raise Conflict("sanctioned", message, rule=rule)
    if states:
        message = _("A sanctions hit on this applicant has yet to be decided.")
        raise Conflict("sanctions_hit_open", message, rule=rule)


@transaction.atomic
def clear(hit: SanctionsHit, *, reason: str, actor: User) -> SanctionsHit:
    """It is someone else, or the tie to the company has ended."""
    return _decide(hit, "clear", reason, actor)


@transaction.atomic
def confirm(hit: SanctionsHit, *, reason: str, actor: User) -> SanctionsHit:
    """It is the listed person or entity. Nothing can be granted, and the Board is told."""
    hit = _decide(hit, "confirm", reason, actor)
    title = phrase(_("A sanctions hit on %(company)s is confirmed"), company=hit.company)
    notices.tell_role(Role.BOARD, "sanctions.confirmed", title, verbatim(reason), about=hit)
    return hit


def _decide(hit: SanctionsHit, transition: str, reason: str, actor: User) -> SanctionsHit:
    require(actor, Role.OFFICER, Role.BOARD)
    hit = lock(hit, transition)
    if hit.state == SanctionsHit.State.CONFIRMED and actor.role != Role.BOARD:
        raise Conflict("hit_confirmed", _("Only the Board can clear a confirmed hit."))
    hit.reason, hit.decided_by, hit.decided_at = check_text(reason, "reason"), actor, timezone.now()
    advance(hit, transition, actor=actor, reason=reason)
    return hit


@lru_cache(maxsize=1)
def _lists(version: tuple[int, str]) -> _Lists:
    """Entries change only by an import, so the last import names the whole index."""
    entries = list(SanctionsEntry.objects.order_by("id").values_list("id", "names", "numbers"))
    numbers: dict[str, list[int]] = {}
    for entry, _names, its_numbers in entries:
        for number in its_numbers:
            numbers.setdefault(number, []).append(entry)
    return _Lists(Index((name, entry) for entry, names, _ in entries for name in names), numbers)


def _raise_hits(company: Company, lists: _Lists) -> Iterator[SanctionsHit]:
    best: dict[tuple[str, int], tuple[int, str, str]] = {}
    for subject, screened, score, matched, entry in _likenesses(company, lists):
        found = (score, matched[:250], subject)
        best[screened, entry] = max(found, best.get((screened, entry), found))
    listed = SanctionsEntry.objects.listed().in_bulk([entry for _screened, entry in best])
    for (screened, entry), (score, matched, kind) in best.items():
        if entry not in listed:
            continue
        hit, is_new = company.sanctions_hits.get_or_create(
            screened=screened,
            entry=listed[entry],
            matched=matched,
            defaults={"subject": kind, "score": score},
        )
        if is_new:
            title = phrase(_("Possible sanctions hit on %(company)s"), company=company)
            audit.record("sanctionshit.find", title, actor=_SCREENING, about=hit)
            notices.tell_role(Role.OFFICER, "sanctions.hit", title, about=hit)
            yield hit


def _likenesses(company: Company, lists: _Lists) -> Iterator[tuple[str, str, int, str, int]]:
    forms = company.applications.filter(kind=Application.Kind.MEMBERSHIP, is_in_group=True)
    parents = forms.filter(state__in=[*Application.PENDING, Application.State.GRANTED])
    names = [
        (Subject.COMPANY, company.name),
        *((Subject.OWNER, owner.full_name) for owner in current_owners(company)),
        *((Subject.PARENT, name) for name in parents.values_list("parent_name", flat=True)),
    ]
    for subject, name in names:
        for score, spelling, entry in lists.names.find(name):
            yield subject, name, score, spelling, entry
    vat_number = "".join(filter(str.isalnum, company.vat_number))
    for number in {
        vat_number,
        vat_number.removeprefix(company.country),
        company.regon,
        company.lei,
    }:
        for entry in lists.numbers.get(number, ()):
            yield Subject.COMPANY, number, 100, number, entry
