"""The call to remedy that comes before an ordinary suspension (RIF 2015 §44.2-4)."""

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.actors import Actor, require, require_company
from core.calendar import days_after, has_passed, last_moment_to_act
from core.errors import Refusal, require_text
from core.models import Resolution
from core.resolution_kinds import ResolutionKind
from core.roles import STAFF, Role
from core.services import documents, notices, resolutions
from core.text import phrase
from core.workflow import advance, lock
from membership.models import Ground, Membership, RemedyCall
from membership.rules.standing import REMEDY_DAYS, SUSPENSION
from membership.services import cases

CALLERS = cases.DRAFTERS | {Role.FINANCE}
MOST_DAYS = 365


@transaction.atomic
def propose(
    membership: Membership,
    *,
    ground: str,
    reasons: str,
    demand: str,
    days: int | None = None,
    actor: Actor,
) -> RemedyCall:
    """Draft a call for the Board. Only a threat to trading allows less than the usual time."""
    require(actor, *CALLERS)
    venue = membership.venue
    usual = REMEDY_DAYS.at(venue)
    days = usual if days is None else days
    fewest = 1 if ground == Ground.THREAT else usual
    if not fewest <= days <= MOST_DAYS:
        message = _("On this ground the member must get from %(fewest)s to %(most)s days.")
        raise Refusal(
            "remedy_period",
            phrase(message, fewest=fewest, most=MOST_DAYS),
            rule=REMEDY_DAYS.basis(venue),
            field="days",
        )
    require_text(demand, "demand")
    call = cases.open_case(RemedyCall, membership, ground=ground, demand=demand, days=days)
    resolutions.draft(
        CALL,
        actor=actor,
        title=f"wezwania spółki {call.company} do usunięcia podstawy zawieszenia",
        legal_basis=SUSPENSION.cite(venue, "2"),
        provisions=[
            f"Wobec spółki {call.company} stwierdza się podstawę zawieszenia działalności: "
            f"{cases.in_polish(Ground(ground)).lower()}.",
            f"Wzywa się spółkę, aby w terminie {days} {'dnia' if days == 1 else 'dni'} od "
            f"doręczenia uchwały wykonała, co następuje: {demand}",
            "Jeżeli termin minie bez skutku, Zarząd może zawiesić działalność spółki.",
        ],
        reasons=reasons,
        **cases.addressed(call),
    )
    return call


@transaction.atomic
def answer(
    call: RemedyCall, *, text: str, scan: UploadedFile | None = None, actor: Actor
) -> RemedyCall:
    """The member says what it has done. An answer shows that the call has reached it."""
    require_company(actor, call.company, representative=True)
    call = lock(call, "reply")
    if call.resolution and call.state == RemedyCall.State.ISSUED:
        resolutions.record_delivery(call.resolution, actor=actor)
        call = lock(call)
    call.answer, call.answered_at = require_text(text, "text"), timezone.now()
    advance(call, "reply", actor=actor, reason=text)
    if scan:
        documents.attach(
            scan,
            kind="remedy_answer",
            title="Odpowiedź na wezwanie",
            about=call,
            roles=STAFF,
            company=call.company,
            actor=actor,
            field="scan",
        )
    title = cases.headline(_("%(company)s has answered a call to remedy"), call)
    notices.tell_role(Role.OFFICER, "remedy_call.answered", title, about=call)
    return call


@transaction.atomic
def confirm(call: RemedyCall, *, reason: str, actor: Actor) -> RemedyCall:
    """Record that the ground is gone. No suspension can rest on the call after this."""
    require(actor, *CALLERS)
    call = lock(call, "confirm")
    advance(call, "confirm", actor=actor, reason=reason)
    cases.tell_member(call, "remedy_call.closed", _("The call to remedy is closed"))
    return call


@transaction.atomic
def expire(call: RemedyCall, *, actor: Actor) -> None:
    require(actor)
    call = lock(call)
    if call.state == RemedyCall.State.RUNNING and is_overdue(call):
        advance(call, "expire", actor=actor)
        title = cases.headline(_("The time for %(company)s to remedy has run out"), call)
        cases.tell_member(call, "remedy_call.expired", title)
        notices.tell_role(Role.OFFICER, "remedy_call.expired", title, about=call)


def is_overdue(call: RemedyCall) -> bool:
    return call.state in RemedyCall.OPEN and bool(call.remedy_by and has_passed(call.remedy_by))


def _issue(resolution: Resolution, actor: Actor) -> None:
    advance(cases.adopted(resolution, RemedyCall), "adopt", actor=actor)


def _start_the_time(resolution: Resolution, actor: Actor) -> None:
    call = cases.subject_of(resolution, RemedyCall)
    if call.state == RemedyCall.State.ISSUED and resolution.delivered_at:
        call.remedy_by = last_moment_to_act(days_after(resolution.delivered_at, call.days))
        advance(call, "deliver", actor=actor)


CALL = ResolutionKind(
    "standing.call",
    _("Call to remedy"),
    CALLERS,
    _issue,
    on_discard=cases.close_unadopted,
    on_delivery=_start_the_time,
    needs_reasons=True,
)
