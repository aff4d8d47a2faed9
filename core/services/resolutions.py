"""The procedure that every resolution follows: drafted, adopted, carried out, delivered."""

from datetime import datetime
from typing import Any, NotRequired, TypedDict, Unpack

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require, user_of
from core.calendar import days_after, last_moment_to_act
from core.errors import Conflict, Forbidden, Refusal
from core.models import Company, Resolution, User
from core.numbering import next_number
from core.resolution_kinds import KINDS, ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices
from core.text import phrase, verbatim
from core.venues import Venue
from core.workflow import advance, lock


class Wording(TypedDict):
    """`title` completes the words "w sprawie". Each provision becomes a numbered paragraph."""

    title: str
    legal_basis: str
    provisions: list[str]
    reasons: NotRequired[str]
    about: NotRequired[models.Model | None]
    company: NotRequired[Company | None]
    venue: NotRequired[str]
    body: NotRequired[str]
    is_public: NotRequired[bool]
    terms: NotRequired[dict[str, Any]]
    adopt_by: NotRequired[datetime | None]
    effective_at: NotRequired[datetime | None]
    appeal_days: NotRequired[int | None]
    appeal_basis: NotRequired[str]


@transaction.atomic
def draft(kind: ResolutionKind, *, actor: Actor, **wording: Unpack[Wording]) -> Resolution:
    """Put a draft before the deciding body. A record has one draft at a time."""
    require(actor, *kind.drafters)
    about = wording.get("about")
    if about is not None and draft_about(lock(about)):
        raise Conflict("draft_exists", _("A draft resolution on this matter is already waiting."))
    resolution = _create(kind, user_of(actor), wording)
    audit.record("resolution.draft", _("Drafted a resolution"), actor=actor, about=resolution)
    return resolution


@transaction.atomic
def decide(kind: ResolutionKind, *, actor: User, **wording: Unpack[Wording]) -> Resolution:
    """Adopt at once a text that the system has worded, for decisions that cannot wait."""
    require(actor, Role(wording.get("body", Resolution.Body.BOARD)))
    if (about := wording.get("about")) is not None:
        discard_draft_about(about, actor=actor)
    return adopt(_create(kind, None, wording), actor=actor)


@transaction.atomic
def adopt(resolution: Resolution, *, actor: User) -> Resolution:
    require(actor, Role(resolution.body))
    resolution = _lock_with_subject(resolution, "adopt")
    if resolution.drafted_by_id == actor.pk:
        raise Forbidden("own_draft", _("Whoever drafts a resolution cannot adopt it."))
    now = timezone.now()
    prefix = "RN/" if resolution.body == Resolution.Body.COUNCIL else ""
    resolution.number = prefix + next_number(f"resolution.{resolution.body}")
    resolution.adopted_by, resolution.adopted_at = actor, now
    resolution.effective_at = max(resolution.effective_at or now, now)
    advance(resolution, "adopt", actor=actor)
    KINDS[resolution.kind].apply(resolution, actor)
    _issue_copies(resolution)
    _announce(resolution)
    return resolution


@transaction.atomic
def discard(resolution: Resolution, *, reason: str, actor: Actor) -> Resolution:
    """The deciding body sends a draft back, or its author takes it back."""
    if actor != resolution.drafted_by:
        require(actor, Role(resolution.body))
    resolution = _lock_with_subject(resolution, "discard")
    advance(resolution, "discard", actor=actor, reason=reason)
    if on_discard := KINDS[resolution.kind].on_discard:
        on_discard(resolution, actor)
    return resolution


def draft_about(record: models.Model) -> Resolution | None:
    return Resolution.objects.about(record).filter(state=Resolution.State.DRAFT).first()


@transaction.atomic
def discard_draft_about(record: models.Model, *, actor: Actor) -> None:
    """For a service whose own step leaves a waiting draft with nothing to decide."""
    if waiting := draft_about(lock(record)):
        advance(lock(waiting), "discard", actor=actor)


@transaction.atomic
def record_delivery(
    resolution: Resolution, *, delivered_at: datetime | None = None, actor: Actor
) -> Resolution:
    """Start the appeal period. Staff record a letter; the company's own download counts too."""
    user = user_of(actor)
    if not (user and user.company_id and user.company_id == resolution.company_id):
        require(actor, Role.OFFICER)
    elif delivered_at:
        raise Forbidden
    resolution = _lock_with_subject(resolution)
    if resolution.adopted_at is None or resolution.company_id is None:
        raise Conflict("not_deliverable", _("Only an adopted resolution on a company is served."))
    if resolution.delivered_at:
        raise Conflict("already_delivered", _("The delivery is already recorded."))
    now = timezone.now()
    delivered_at = delivered_at or now
    if not resolution.adopted_at.replace(second=0, microsecond=0) <= delivered_at <= now:
        message = _("The time of delivery must lie between the adoption and now.")
        raise Refusal("delivery_time", message, field="delivered_at")
    resolution.delivered_at = delivered_at
    if resolution.appeal_days:
        period_end = days_after(delivered_at, resolution.appeal_days)
        resolution.appeal_deadline = last_moment_to_act(period_end)
    resolution.save()
    summary = _("Recorded the delivery")
    audit.record("resolution.deliver", summary, actor=actor, about=resolution, at=delivered_at)
    if on_delivery := KINDS[resolution.kind].on_delivery:
        on_delivery(resolution, actor)
    return resolution


def _create(kind: ResolutionKind, author: User | None, wording: Wording) -> Resolution:
    if kind.needs_reasons and not wording.get("reasons", "").strip():
        raise Refusal("reasons_required", _("This resolution needs reasons."), field="reasons")
    return Resolution.objects.create(kind=kind.code, drafted_by=author, **wording)


def _lock_with_subject(resolution: Resolution, transition: str = "") -> Resolution:
    # The subject's own services lock it first and its draft second; so must we, or deadlock.
    if resolution.about is not None:
        lock(resolution.about)
    return lock(resolution, transition)


def _issue_copies(resolution: Resolution) -> None:
    kind = KINDS[resolution.kind]
    text = {
        "number": resolution.number,
        "body": resolution.body,
        "venue": resolution.venue and Venue(resolution.venue).official_name,
        "subject": resolution.title,
        "legal_basis": resolution.legal_basis,
        "provisions": resolution.provisions,
        "reasons": resolution.reasons,
        "adopted_at": resolution.adopted_at,
        "adopted_by": str(resolution.adopted_by),
        "effective_at": resolution.effective_at,
        "appeal_days": resolution.appeal_days,
        "appeal_basis": resolution.appeal_basis,
    }
    for index, copy in enumerate(kind.copies(resolution)):
        documents.issue_pdf(
            kind="resolution",
            title=f"Uchwała nr {resolution.number}",
            template=kind.template,
            facts=text | dict(copy.facts),
            about=resolution,
            roles=STAFF if index == 0 else (),
            company=copy.company,
            is_public=copy.is_public,
        )


def _announce(resolution: Resolution) -> None:
    title = phrase(
        _("Resolution %(number)s: %(kind)s"),
        number=resolution.number,
        kind=KINDS[resolution.kind].label,
    )
    body = verbatim(f"Uchwała nr {resolution.number} w sprawie {resolution.title}")
    link, data = resolution.get_absolute_url(), {"resolution": resolution.pk}
    kind = "resolution.adopted"
    if resolution.company:
        notices.tell_company(
            resolution.company, kind, title, body, about=resolution, link=link, data=data
        )
    if resolution.is_public:
        notices.publish(kind, title, body, about=resolution, link=link, data=data)
