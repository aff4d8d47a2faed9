"""The Board's resolutions on applications, and what they bring about."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require
from core.calendar import at_warsaw
from core.errors import Conflict, Refusal
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from membership.dossier import questions, wording
from membership.dossier.gaps import lacks_equity, objections
from membership.models import Admission, Application, Membership
from membership.services import delivery, filing, screening
from membership.services.drafts import refuse_gaps
from membership.signals import admission_granted, membership_granted, standing_changed

DRAFTERS = frozenset({Role.OFFICER, Role.BOARD})


@transaction.atomic
def propose_grant(
    application: Application,
    *,
    effective_at: datetime | None = None,
    waive_equity: bool = False,
    reasons: str = "",
    actor: Actor,
) -> Resolution:
    """Draft the resolution that grants a complete application.

    An admission starts at `effective_at`, by default on the day of the proposed first session.
    """
    require(actor, *DRAFTERS)
    application = lock(application, "grant")
    _check_grantable(application)
    is_waived = _check_waiver(application, waive_equity, reasons)
    if not application.is_for_membership:
        first_session = application.first_session_on
        effective_at = effective_at or (at_warsaw(first_session) if first_session else None)
    elif effective_at:
        message = _("Membership begins when the resolution is adopted.")
        rule = wording.grant_basis(application)
        raise Refusal("effective_on_adoption", message, rule=rule, field="effective_at")
    return resolutions.draft(
        GRANT_MEMBERSHIP if application.is_for_membership else GRANT_ADMISSION,
        actor=actor,
        **wording.grant(application, is_waived, reasons, effective_at),
    )


@transaction.atomic
def propose_refusal(application: Application, *, reasons: str, actor: Actor) -> Resolution:
    """Draft the resolution that refuses the application. It needs reasons."""
    require(actor, *DRAFTERS)
    application = lock(application, "refuse")
    kind = REFUSE_MEMBERSHIP if application.is_for_membership else REFUSE_ADMISSION
    return resolutions.draft(kind, actor=actor, **wording.refusal(application, reasons))


def _check_grantable(application: Application) -> None:
    filing.check_standing(application)
    refuse_gaps(list(objections(application)))
    screening.check_clear(application.company, application.venue)


def _check_waiver(application: Application, waive_equity: bool, reasons: str) -> bool:
    if not lacks_equity(application):
        return False
    if not waive_equity:
        message = _("The applicant's equity is too low. Waive the requirement, or refuse.")
        raise Refusal("equity_too_low", message, rule="OTF §15.1d", field="waive_equity")
    if not reasons.strip():
        message = _("A waiver needs reasons, with the clearing house's opinion.")
        raise Refusal("reasons_required", message, rule="OTF §15.3", field="reasons")
    return True


def _subject(resolution: Resolution, transition: str = "") -> Application:
    return lock(Application(pk=resolution.about_id), transition)


def _grant(resolution: Resolution, actor: Actor) -> Application:
    application = _subject(resolution, "grant")
    application.company = lock(application.company)
    # Much may have happened since the draft: a new sanctions list, a broker hired elsewhere.
    _check_grantable(application)
    application.resolution = resolution
    advance(application, "grant", actor=actor)
    return application


def _make_member(resolution: Resolution, actor: Actor) -> None:
    application = _grant(resolution, actor)
    company = application.company
    if not company.code:
        company.code = f"M{company.pk:04}"
        company.save(update_fields=["code"])
    membership = Membership.objects.create(
        company=company,
        venue=application.venue,
        category=application.category,
        is_equity_waived=resolution.terms["is_equity_waived"],
        effective_from=resolution.effective_at or timezone.now(),
        resolution=resolution,
    )
    membership_granted.send(
        Application, application=application, membership=membership, actor=actor
    )
    title = _("%(company)s has become a member: %(venue)s")
    notices.publish(
        "member.joined",
        phrase(title, company=company, venue=Venue(application.venue)),
        about=membership,
        data={"member": company.code, "venue": application.venue},
    )


def _admit(resolution: Resolution, actor: Actor) -> None:
    application = _grant(resolution, actor)
    membership = questions.membership_behind(application)
    if membership is None:
        raise Conflict("not_a_member", _("The company is no longer a member of this venue."))
    start = resolution.effective_at or timezone.now()
    admissions = _set_scope(lock(membership), application, resolution, start)
    delivery.enter_from(application, start, actor=actor)
    admission_granted.send(
        Application,
        application=application,
        admissions=admissions,
        effective_from=start,
        actor=actor,
    )
    standing_changed.send(
        Application, company=application.company, venue=Venue(application.venue), actor=actor
    )


def _set_scope(
    membership: Membership, application: Application, resolution: Resolution, start: datetime
) -> list[Admission]:
    """From `start` the member has exactly the scope applied for. What it keeps is not renewed."""
    signal_at = start if start > timezone.now() else None
    kept = {}
    for held in membership.admissions.not_ended(start):
        key = (held.market, held.account)
        if key in application.scope and not held.effective_until and held.effective_from <= start:
            kept[key] = held
        else:
            held.effective_until, held.signal_at = max(start, held.effective_from), signal_at
            held.save()
    return [
        kept.get((market, account))
        or membership.admissions.create(
            market=market,
            account=account,
            effective_from=start,
            signal_at=signal_at,
            resolution=resolution,
        )
        for market, account in application.scope
    ]


def _refuse(resolution: Resolution, actor: Actor) -> None:
    application = _subject(resolution, "refuse")
    application.resolution = resolution
    advance(application, "refuse", actor=actor)


def _reopen(refusal: Resolution, decision: Resolution, actor: Actor) -> None:
    """An overturned refusal grants nothing: the Board decides again, with its full time."""
    application = _subject(refusal, "reopen")
    later = application.company.applications.filter(venue=application.venue, pk__gt=application.pk)
    if later.filter(state__in=[*Application.PENDING, Application.State.GRANTED]).exists():
        return
    for draft in later.filter(state=Application.State.DRAFT):
        advance(lock(draft), "withdraw", actor=actor)
    application.resolution, application.reminded_at, application.verified = None, None, []
    application.decide_by = filing.decision_deadline(application, timezone.now())
    application.requests.filter(answered_at=None).update(stops_clock=False)
    advance(application, "reopen", actor=actor)
    screening.screen(application.company)
    title = _("Application %(number)s of %(company)s is reopened on appeal")
    filing.tell_officers(application, "application.reopened", title)


GRANT_MEMBERSHIP = ResolutionKind(
    "membership.grant", _("Grant of membership"), DRAFTERS, _make_member
)
GRANT_ADMISSION = ResolutionKind(
    "admission.grant", _("Admission or change of scope"), DRAFTERS, _admit
)
REFUSE_MEMBERSHIP = ResolutionKind(
    "membership.refuse",
    _("Refusal of membership"),
    DRAFTERS,
    _refuse,
    needs_reasons=True,
    overturn=_reopen,
)
REFUSE_ADMISSION = ResolutionKind(
    "admission.refuse",
    _("Refusal of admission"),
    DRAFTERS,
    _refuse,
    needs_reasons=True,
    overturn=_reopen,
)
