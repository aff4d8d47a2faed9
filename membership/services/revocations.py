"""Revoking an admission or a membership (RIF 2015 §46, RIF 2021 §52, OTF §48)."""

from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require
from core.calendar import months_after
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.services import resolutions
from core.venues import Venue
from core.workflow import advance, lock
from membership.models import Admission, Membership, Resignation, Revocation
from membership.rules import standing as rules
from membership.selectors.standing import unremedied_suspensions
from membership.services import cases
from membership.signals import membership_restored

Ground = Revocation.Ground
_POINTS = {
    Ground.FLAGRANT_BREACH: "1a",
    Ground.REQUIREMENTS: "1b",
    Ground.NOT_REMEDIED: "1c",
    Ground.NOT_ADMITTED: "3",
    Ground.SANCTIONS: "3",
}
_OF_MEMBERSHIP_ONLY = {Ground.NOT_ADMITTED, Ground.SANCTIONS, Ground.DISCIPLINARY}
_UNKNOWN_TO = {
    Venue.RIF_FUTURES: {Ground.SANCTIONS, Ground.DISCIPLINARY},
    Venue.RIF_ALLOWANCES: {Ground.SANCTIONS},
    Venue.OTF: set(),
}


def grounds_on(venue: str) -> list[Ground]:
    return [ground for ground in Ground if ground not in _UNKNOWN_TO[Venue(venue)]]


@transaction.atomic
def propose(
    membership: Membership,
    *,
    ground: str,
    reasons: str,
    ends_membership: bool,
    markets: Collection[str] = (),
    starts_at: datetime | None = None,
    actor: Actor,
) -> Revocation:
    """Draft the revocation of the membership, or of the admission to some or all markets."""
    require(actor, *cases.DRAFTERS)
    venue = membership.venue
    if ground not in grounds_on(venue):
        message = _("This venue's rules do not know that ground.")
        raise Refusal("ground_unknown", message, rule=rules.REVOCATION.cite(venue), field="ground")
    if ground in _OF_MEMBERSHIP_ONLY and not ends_membership:
        message = _("On that ground only the membership itself can be revoked.")
        raise Refusal("membership_only", message, field="ends_membership")
    if ends_membership and markets:
        message = _("The end of a membership covers every market. Choose none.")
        raise Refusal("markets_with_membership", message, field="markets")
    cases.require_within_a_year(starts_at, "starts_at")
    revocation = cases.open_case(
        Revocation,
        membership,
        ground=ground,
        ends_membership=ends_membership,
        markets=cases.markets_of(membership, markets) or Venue(venue).markets,
    )
    _check(revocation, lock(membership))
    company, provisions = membership.company, []
    if admitted := _admissions(revocation):
        names = cases.market_names(sorted({admission.market for admission in admitted}))
        provisions.append(f"Uchyla się dopuszczenie spółki {company} do działania: {names}.")
    if ends_membership:
        provisions.append(f"Uchyla się uchwałę o nadaniu spółce {company} statusu członka.")
    resolutions.draft(
        REVOKE,
        actor=actor,
        title=f"uchylenia {'statusu członka' if ends_membership else 'dopuszczenia do działania'}"
        f" spółki {company}",
        legal_basis=rules.DISCIPLINE.cite(venue, "2d")
        if ground == Ground.DISCIPLINARY
        else rules.REVOCATION.cite(venue, _POINTS[Ground(ground)]),
        provisions=[
            *provisions,
            "Niezrealizowane zlecenia spółki w tym zakresie usuwa się, a nowych nie przyjmuje.",
        ],
        reasons=reasons,
        effective_at=starts_at,
        appeal_days=rules.REVOCATION_APPEAL_DAYS.at(venue),
        appeal_basis=rules.REVOCATION_APPEAL_DAYS.basis(venue),
        **cases.addressed(revocation),
    )
    return revocation


@transaction.atomic
def follow_up(revocation: Revocation, *, actor: Actor) -> None:
    """Signal an end, or a return after an appeal, that lay ahead when it was decided."""
    require(actor)
    revocation = lock(revocation)
    if revocation.signal_at and revocation.signal_at <= timezone.now():
        revocation.signal_at = None
        revocation.save()
        cases.signal(revocation, actor=actor)


def end_admissions(admissions: Collection[Admission], at: datetime) -> None:
    for admission in admissions:
        admission.effective_until = max(at, admission.effective_from)
        admission.save(update_fields=["effective_until"])


def _admissions(revocation: Revocation, at: datetime | None = None) -> list[Admission]:
    return list(
        revocation.membership.admissions.not_ended(at).filter(market__in=revocation.markets)
    )


def _check(revocation: Revocation, membership: Membership) -> None:
    """What must hold when the draft is made, and still when it is adopted."""
    cite, venue = rules.REVOCATION.cite, membership.venue
    is_admitted = bool(_admissions(revocation))
    if revocation.ends_membership and membership.effective_until:
        raise Conflict("membership_ending", _("The end of this membership is already decided."))
    if not revocation.ends_membership and not is_admitted:
        raise Conflict("not_admitted", _("The member has no such admission to revoke."))
    if revocation.ground == Ground.NOT_ADMITTED and is_admitted:
        message = _("The member is still admitted to a market.")
        raise Conflict("still_admitted", message, rule=cite(venue, "3"))
    overdue = unremedied_suspensions().filter(membership=membership)
    if revocation.ground == Ground.NOT_REMEDIED and not overdue.exists():
        message = _("No suspension of this member has causes that outlasted their deadline.")
        raise Conflict("no_unremedied_suspension", message, rule=cite(venue, "1c"))


def _revoke(resolution: Resolution, actor: Actor) -> None:
    revocation = cases.adopted(resolution, Revocation)
    membership, at = lock(revocation.membership), resolution.effective_at or timezone.now()
    _check(revocation, membership)
    admissions = _admissions(revocation, at)
    revocation.former_ends = {
        str(each.pk): each.effective_until and each.effective_until.isoformat()
        for each in admissions
    }
    end_admissions(admissions, at)
    if revocation.ends_membership:
        membership.effective_until = max(at, membership.effective_from)
        membership.save(update_fields=["effective_until"])
    revocation.effective_at, revocation.signal_at = at, at if at > timezone.now() else None
    advance(revocation, "adopt", actor=actor)
    cases.signal(revocation, at=at, actor=actor)
    title = _("%(company)s may not trade from %(start)s: %(scope)s")
    headline = cases.headline(title, revocation, start=at, scope=revocation.scope)
    cases.tell_operations(revocation, "member.revoked", headline)


def _overturn(resolution: Resolution, decision: Resolution, actor: Actor) -> None:
    """The membership is back at once, and trading from the next day (RIF 2015 §46.5)."""
    revocation = cases.subject_of(resolution, Revocation)
    membership, now = lock(revocation.membership), timezone.now()
    back_at = cases.start_of_next_day(now)
    revocation.signal_at = back_at
    advance(revocation, "overturn", actor=actor)
    later = Membership.objects.filter(company=membership.company_id, venue=membership.venue)
    if later.filter(pk__gt=membership.pk).exists():
        return
    # The Board's resolution on a resignation stands, whatever becomes of the revocation.
    leaving = membership.resignations.exclude(ends_at=None).first()
    leaves_at = leaving.ends_at if leaving else None
    if revocation.ends_membership:
        has_left = leaving and leaving.state == Resignation.State.COMPLETED
        membership.effective_until = leaves_at if has_left else None
        membership.save(update_fields=["effective_until"])
    for admission in membership.admissions.filter(pk__in=list(revocation.former_ends)):
        former = revocation.former_ends[str(admission.pk)]
        _restore(admission, former and datetime.fromisoformat(former), back_at, decision)
    if leaves_at:
        end_admissions(list(membership.admissions.not_ended(leaves_at)), leaves_at)
    membership_restored.send(
        Membership, membership=membership, revoked_at=revocation.effective_at, actor=actor
    )
    cases.signal(revocation, actor=actor)
    title = _("%(company)s may trade again from %(start)s: %(scope)s")
    headline = cases.headline(title, revocation, start=back_at, scope=revocation.scope)
    cases.tell_operations(revocation, "member.restored", headline)


def _restore(
    admission: Admission, end: datetime | None, back_at: datetime, decision: Resolution
) -> None:
    same = admission.membership.admissions.filter(
        market=admission.market, account=admission.account
    )
    if same.not_ended().filter(pk__gt=admission.pk).exists():
        return
    if admission.effective_until and admission.effective_until > timezone.now():
        admission.effective_until = end
        admission.save(update_fields=["effective_until"])
    elif end is None or end > back_at:
        # A new row, so that the register still shows the days on which it could not trade.
        admission.pk, admission.resolution = None, decision
        admission.effective_from, admission.effective_until = back_at, end
        admission.save(force_insert=True)


def _review_by(resolution: Resolution, filed_at: datetime) -> datetime:
    months = rules.REVOCATION_REVIEW_MONTHS.at(resolution.venue, resolution.drafted_at)
    return months_after(filed_at, months)


REVOKE = ResolutionKind(
    "standing.revocation",
    _("Revocation of an admission or a membership"),
    cases.DRAFTERS,
    _revoke,
    on_discard=cases.close_unadopted,
    needs_reasons=True,
    overturn=_overturn,
    appeal_decide_by=_review_by,
)
