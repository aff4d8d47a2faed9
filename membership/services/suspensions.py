"""Suspending a member (RIF 2015 §44-45, RIF 2021 §50-51, OTF §46-47)."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import days_after, end_of_day, last_moment_to_act, months_after, warsaw_date
from core.errors import Conflict, Refusal, require_text
from core.models import Resolution, User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase
from core.venues import Venue
from core.workflow import advance, lock
from instruments.models import Instrument
from membership.models import Ground, Membership, RemedyCall, Suspension
from membership.rules import standing as rules
from membership.services import cases, remedy_calls, suspension_ends

Procedure = Suspension.Procedure
_POINTS = {Ground.ARREARS: "1a", Ground.BREACH: "1b", Ground.THREAT: "1c"}


@dataclass(frozen=True)
class Terms:
    """With no markets and no instruments, the whole venue. `remedy_on` defaults to `last_day`."""

    reasons: str
    last_day: date
    markets: Collection[str] = ()
    instruments: Collection[Instrument] = ()
    starts_at: datetime | None = None
    remedy_on: date | None = None


@transaction.atomic
def propose_after_call(call: RemedyCall, *, actor: Actor, **terms: Any) -> Suspension:
    """Draft a suspension for the Board, once a call's time has run out with no remedy."""
    require(actor, *cases.DRAFTERS)
    call = _lock_overdue(call)
    if Suspension.objects.filter(call=call, state=Suspension.State.DRAFT).exists():
        raise Conflict("draft_exists", _("A draft resolution on this matter is already waiting."))
    suspension, wording = _prepare(
        call.membership, Procedure.AFTER_CALL, call.ground, Terms(**terms), call
    )
    resolutions.draft(SUSPEND, actor=actor, **wording)
    return suspension


@transaction.atomic
def propose(
    membership: Membership, *, procedure: str, ground: str, actor: Actor, **terms: Any
) -> Suspension:
    """Draft a suspension with no call before it: an urgent one, or a disciplinary measure."""
    require(actor, *cases.DRAFTERS)
    venue = membership.venue
    if procedure not in procedures_without_a_call(venue):
        message = _("This venue's rules do not allow a suspension by that procedure with no call.")
        rule = rules.SUSPENSION.cite(venue, "2")
        raise Refusal("procedure_not_allowed", message, rule=rule, field="procedure")
    suspension, wording = _prepare(membership, procedure, ground, Terms(**terms))
    resolutions.draft(SUSPEND, actor=actor, **wording)
    return suspension


@transaction.atomic
def suspend_at_once(
    membership: Membership, *, ground: str, actor: User, **terms: Any
) -> Suspension:
    """The Board adopts an urgent suspension with no draft."""
    require(actor, Role.BOARD)
    suspension, wording = _prepare(membership, Procedure.URGENT, ground, Terms(**terms))
    resolutions.decide(SUSPEND, actor=actor, **wording)
    suspension.refresh_from_db()
    return suspension


@transaction.atomic
def request(membership: Membership, *, until: datetime, reason: str, actor: Actor) -> Suspension:
    """The clearing house has a member's orders barred: at once on RIF, by the Board on the OTF."""
    require(actor, Role.CLEARING)
    cases.require_within_a_year(until, "until")
    suspension = cases.open_case(
        Suspension,
        membership,
        procedure=Procedure.CLEARING,
        request=require_text(reason, "reason"),
        markets=Venue(membership.venue).markets,
        effective_until=until,
    )
    summary = _("Requested a suspension")
    audit.record("suspension.request", summary, actor=actor, about=suspension, reason=reason)
    if membership.venue == Venue.OTF:
        resolutions.draft(
            AT_REQUEST,
            actor=actor,
            title=f"zawieszenia spółce {membership.company} możliwości składania zleceń",
            legal_basis=rules.CLEARING_REQUEST.cite(membership.venue),
            provisions=[
                f"Na żądanie izby rozliczeniowej zawiesza się spółce {membership.company} "
                f"możliwość składania zleceń do {cases.in_polish(until)}."
            ],
            reasons=reason,
            adopt_by=until,
            **cases.addressed(suspension),
        )
        title = _("The clearing house requests the suspension of %(company)s")
        headline = cases.headline(title, suspension)
        notices.tell_role(Role.BOARD, "suspension.requested", headline, about=suspension)
        return suspension
    suspension = lock(suspension)
    _impose(suspension, timezone.now(), actor)
    return suspension


def procedures_without_a_call(venue: str) -> list[Procedure]:
    is_older_rulebook = venue == Venue.RIF_FUTURES
    return [Procedure.URGENT] if is_older_rulebook else [Procedure.URGENT, Procedure.DISCIPLINARY]


def _lock_overdue(call: RemedyCall) -> RemedyCall:
    call = lock(call)
    if not remedy_calls.is_overdue(call):
        raise Conflict(
            "call_not_overdue",
            _("A suspension needs a delivered call whose time has run out with no remedy."),
            rule=rules.SUSPENSION.cite(call.venue, "4"),
        )
    return call


def _prepare(
    membership: Membership,
    procedure: str,
    ground: str,
    terms: Terms,
    call: RemedyCall | None = None,
) -> tuple[Suspension, dict[str, Any]]:
    venue = membership.venue
    _check_dates(venue, terms)
    markets = cases.markets_of(membership, terms.markets)
    if any(series.venue != venue for series in terms.instruments):
        message = _("That instrument belongs to another venue.")
        raise Refusal("other_venue", message, field="instruments")
    instruments = [series for series in terms.instruments if series.market not in markets]
    remedy_by = last_moment_to_act(end_of_day(terms.remedy_on or terms.last_day))
    suspension = cases.open_case(
        Suspension,
        membership,
        procedure=procedure,
        ground=ground,
        call=call,
        markets=markets if markets or instruments else Venue(venue).markets,
        effective_until=cases.start_of_next_day(terms.last_day),
        remedy_by=remedy_by,
    )
    suspension.instruments.set(instruments)
    remedy_day = cases.in_polish(warsaw_date(remedy_by))
    if procedure == Procedure.DISCIPLINARY:
        basis = rules.DISCIPLINE.cite(venue, "2c")
    else:
        paragraph = rules.SUSPENSION.cite(venue).split()[-1]
        basis = rules.SUSPENSION.cite(venue, _POINTS[Ground(ground)])
        basis += f", {paragraph}.{'4' if call else '5'}"
    return suspension, cases.addressed(suspension) | {
        "title": f"zawieszenia działalności spółki {membership.company}",
        "legal_basis": basis,
        "provisions": [
            f"Zawiesza się działalność spółki {membership.company} do końca dnia "
            f"{cases.in_polish(terms.last_day)} w zakresie: {cases.in_polish(suspension.scope)}.",
            "Niezrealizowane zlecenia spółki w tym zakresie usuwa się, a nowych nie przyjmuje.",
            f"Spółka usunie przyczyny zawieszenia do dnia {remedy_day}",
            "Odwołanie nie wstrzymuje wykonania uchwały.",
        ],
        "reasons": terms.reasons,
        "effective_at": terms.starts_at,
        "appeal_days": rules.SUSPENSION_APPEAL_DAYS.at(venue),
        "appeal_basis": rules.SUSPENSION_APPEAL_DAYS.basis(venue),
    }


def _check_dates(venue: str, terms: Terms) -> None:
    cases.require_within_a_year(terms.starts_at, "starts_at")
    start = terms.starts_at or timezone.now()
    first = warsaw_date(start)
    latest = warsaw_date(months_after(start, rules.SUSPENSION_MONTHS.at(venue)))
    between = _("The day must lie between %(first)s and %(last)s.")
    if not first <= terms.last_day <= latest:
        raise Refusal(
            "suspension_period",
            phrase(between, first=first, last=latest),
            rule=rules.SUSPENSION_MONTHS.basis(venue),
            field="last_day",
        )
    if terms.remedy_on and not first <= terms.remedy_on <= terms.last_day:
        message = phrase(between, first=first, last=terms.last_day)
        raise Refusal("remedy_period", message, field="remedy_on")


def _carry_out(resolution: Resolution, actor: Actor) -> None:
    suspension = cases.adopted(resolution, Suspension)
    start = resolution.effective_at or timezone.now()
    if start >= min(suspension.effective_until, suspension.remedy_by or suspension.effective_until):
        raise Conflict("draft_outdated", _("The draft's dates have passed. Draft it again."))
    if suspension.call:
        advance(_lock_overdue(suspension.call), "enforce", actor=actor)
    _impose(suspension, start, actor)


def _impose(suspension: Suspension, start: datetime, actor: Actor) -> None:
    suspension.effective_from = start
    suspension.signal_at = start if start > timezone.now() else suspension.effective_until
    advance(suspension, "adopt", actor=actor)
    cases.signal(suspension, at=start, actor=actor)
    title = cases.headline(
        _("%(company)s is suspended on %(venue)s from %(start)s until %(end)s"),
        suspension,
        start=start,
        end=suspension.effective_until,
    )
    cases.tell_member(suspension, "member.suspended", title)
    cases.tell_operations(suspension, "member.suspended", title)


def _decline(resolution: Resolution, actor: Actor) -> None:
    cases.close_unadopted(resolution, actor)
    title = _("The request to suspend %(company)s was not granted")
    headline = phrase(title, company=resolution.company)
    notices.tell_role(Role.CLEARING, "suspension.declined", headline, about=resolution.about)


def _review_by(resolution: Resolution, filed_at: datetime) -> datetime:
    days = rules.SUSPENSION_REVIEW_DAYS.at(resolution.venue, resolution.drafted_at)
    return days_after(filed_at, days)


SUSPEND = ResolutionKind(
    "standing.suspension",
    _("Suspension of a member"),
    cases.DRAFTERS,
    _carry_out,
    on_discard=cases.close_unadopted,
    needs_reasons=True,
    overturn=suspension_ends.overturn,
    appeal_decide_by=_review_by,
)
AT_REQUEST = ResolutionKind(
    "standing.clearing_suspension",
    _("Suspension of a member at the clearing house's request"),
    frozenset({Role.CLEARING}),
    _carry_out,
    on_discard=_decline,
)
