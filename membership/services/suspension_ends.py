"""How a member's suspension ends: by the clock, early, or on appeal."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require
from core.errors import Conflict
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import resolutions
from core.workflow import advance, lock
from membership.models import Suspension
from membership.rules.standing import CLEARING_REQUEST, SUSPENSION
from membership.services import cases


@transaction.atomic
def confirm_remedy(suspension: Suspension, *, reason: str, actor: Actor) -> Suspension:
    """Record that the causes are gone. The suspension runs on unless the Board lifts it."""
    require(actor, *cases.DRAFTERS)
    suspension = lock(suspension, "confirm")
    if suspension.remedied_at or not suspension.remedy_by:
        raise Conflict("nothing_to_remedy", _("No cause of this suspension is left to remove."))
    suspension.remedied_at = timezone.now()
    advance(suspension, "confirm", actor=actor, reason=reason)
    return suspension


@transaction.atomic
def propose_lifting(suspension: Suspension, *, reason: str, actor: Actor) -> Suspension:
    """Draft the resolution that ends the Board's own suspension early."""
    require(actor, *cases.DRAFTERS)
    suspension = _lock_unexpired(suspension)
    if suspension.resolution is None or is_requested(suspension):
        message = _("Only the clearing house can withdraw its request.")
        raise Conflict("clearing_request", message, rule=CLEARING_REQUEST.cite(suspension.venue))
    resolutions.draft(
        LIFT,
        actor=actor,
        title=f"zakończenia zawieszenia działalności spółki {suspension.company}",
        legal_basis=SUSPENSION.cite(suspension.venue, "1"),
        provisions=[
            f"Kończy się zawieszenie działalności spółki {suspension.company}, o którym "
            f"postanowiono uchwałą nr {suspension.resolution.number}."
        ],
        reasons=reason,
        **cases.addressed(suspension),
    )
    return suspension


@transaction.atomic
def withdraw_request(suspension: Suspension, *, reason: str, actor: Actor) -> Suspension:
    """The clearing house takes back its request, and the member may trade again at once."""
    require(actor, Role.CLEARING)
    if not is_requested(suspension):
        raise Conflict("not_requested", _("The clearing house did not request this suspension."))
    suspension = lock(suspension)
    if suspension.state == Suspension.State.DRAFT:
        resolutions.discard_draft_about(suspension, actor=actor)
        advance(suspension, "discard", actor=actor, reason=reason)
        return suspension
    suspension = _lock_unexpired(suspension)
    _cut_short(suspension, "lift", timezone.now(), actor, reason=reason)
    return suspension


@transaction.atomic
def follow_up(suspension: Suspension, *, actor: Actor) -> None:
    """Tell of a start or an end that the clock has brought. Neither waits for this."""
    require(actor)
    suspension, now = lock(suspension), timezone.now()
    if suspension.signal_at is None or suspension.signal_at > now:
        return
    is_over = suspension.effective_until <= now
    suspension.signal_at = None if is_over else suspension.effective_until
    suspension.save()
    if is_over and suspension.state == Suspension.State.IMPOSED:
        resolutions.discard_draft_about(suspension, actor=actor)
        advance(suspension, "end", actor=actor)
        _tell_of_end(suspension)
    cases.signal(suspension, actor=actor)


def overturn(resolution: Resolution, decision: Resolution, actor: Actor) -> None:
    """The member may trade from the day after the decision (RIF 2015 §46.5)."""
    suspension = cases.subject_of(resolution, Suspension)
    resolutions.discard_draft_about(suspension, actor=actor)
    _cut_short(suspension, "overturn", cases.start_of_next_day(timezone.now()), actor)


def is_requested(suspension: Suspension) -> bool:
    return suspension.procedure == Suspension.Procedure.CLEARING


def _lock_unexpired(suspension: Suspension) -> Suspension:
    suspension = lock(suspension, "lift")
    if suspension.effective_until <= timezone.now():
        raise Conflict("suspension_over", _("The suspension has already run out."))
    return suspension


def _cut_short(
    suspension: Suspension, transition: str, end: datetime, actor: Actor, **details: str
) -> None:
    now, start = timezone.now(), suspension.effective_from
    was_untold = suspension.state == Suspension.State.IMPOSED
    suspension.effective_until = (
        start if start and start > now else min(suspension.effective_until, end)
    )
    suspension.signal_at = end if now < end == suspension.effective_until else None
    advance(suspension, transition, actor=actor, **details)
    cases.signal(suspension, actor=actor)
    if was_untold:
        _tell_of_end(suspension)


def _tell_of_end(suspension: Suspension) -> None:
    title = cases.headline(
        _("End of the suspension of %(company)s on %(venue)s: %(end)s"),
        suspension,
        end=suspension.effective_until,
    )
    cases.tell_member(suspension, "member.suspension_ended", title)
    cases.tell_operations(suspension, "member.suspension_ended", title)


def _lift(resolution: Resolution, actor: Actor) -> None:
    suspension = _lock_unexpired(Suspension(pk=resolution.about_id))
    _cut_short(suspension, "lift", timezone.now(), actor)


LIFT = ResolutionKind(
    "standing.lift",
    _("Lifting of a member's suspension"),
    cases.DRAFTERS,
    _lift,
    needs_reasons=True,
)
