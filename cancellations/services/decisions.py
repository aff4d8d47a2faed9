"""The Board's decision, and carrying it out through the matching service's journal."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import Basis
from cancellations.models import Case
from cancellations.papers import copies, wording
from cancellations.selectors import scope
from cancellations.selectors.assessment import Assessment, Verdict, assess
from cancellations.services import course, messages, suspensions
from core import audit
from core.actors import Actor, require
from core.calendar import end_of_day
from core.errors import Conflict, require_reason
from core.models import Resolution, User
from core.resolution_kinds import ResolutionKind
from core.roles import Role
from core.services import resolutions
from core.text import phrase
from core.workflow import advance, lock
from trading.engine.commands import Remove
from trading.models import Command, Trade
from trading.selectors.books import is_trading
from trading.services import exchange, journal


def _apply_grant(resolution: Resolution, actor: Actor) -> None:
    case = lock(Case.objects.get(pk=resolution.about_id or 0), "grant")
    trades = list(scope.trades_in(case))
    case.covered.filter(trade__in=trades).update(is_cancelled=True)
    if case.stops_trading and not case.is_suspending and is_trading(case.market, case.day):
        suspensions.halt(case, end_of_day(case.day), actor=actor)
    case.resolution, case.command = resolution, _submit(case, trades, actor)
    if case.removes_orders:
        removal = Remove(instrument=case.instrument.code if case.instrument else None)
        about: dict[str, Any] = {"instrument": case.instrument, "context": course.context_of(case)}
        journal.submit(case.market, removal, actor=actor, **about)
    advance(case, "grant", actor=actor, reason=case.reasons)


def _apply_refusal(resolution: Resolution, actor: Actor) -> None:
    case = lock(Case.objects.get(pk=resolution.about_id or 0), "refuse")
    case.resolution = resolution
    course.close(case, "refuse", actor=actor, reason=case.reasons)
    body = phrase(_("The trades stand. See resolution %(number)s."), number=resolution.number)
    title = _("the Board refused the cancellation")
    messages.to_members(case, "refused", title, body)
    messages.to_role(case, Role.CHAIR, "refused", title, body)


_TEMPLATE = "cancellations/documents/decision.html"
# No person drafts either: the system words both, so that the published text names no party.
GRANT = ResolutionKind(
    "trade_cancellation",
    _("Cancellation of trades"),
    frozenset(),
    _apply_grant,
    template=_TEMPLATE,
    copies=copies.of_decision,
)
REFUSAL = ResolutionKind(
    "trade_cancellation_refusal",
    _("Refusal to cancel trades"),
    frozenset(),
    _apply_refusal,
    template=_TEMPLATE,
    copies=copies.of_decision,
)


@transaction.atomic
def decide(case: Case, *, cancel: bool, reason: str = "", actor: User) -> Case:
    """Cancel the trades, if the rules permit it, or refuse.

    A refusal that the rules do not compel needs a reason.
    """
    require(actor, Role.BOARD)
    course.take_turn(case.market)
    case = course.take_in_trades(lock(case, "refuse"))
    found = assess(case)
    if cancel:
        _require_permitted(found)
    elif found.verdict != Verdict.MUST_REFUSE:
        require_reason(reason, rule=Basis.DISCRETION.on(case.venue))
    case.reasons = reason
    case.save(update_fields=["reasons"])
    if cancel:
        resolutions.decide(GRANT, actor=actor, **wording.grant(case, found))
    elif case.is_request and (draft := resolutions.draft_about(case)):
        resolutions.adopt(draft, actor=actor)
    else:
        resolutions.decide(REFUSAL, actor=actor, **wording.refusal(case, found))
    return Case.objects.get(pk=case.pk)


@transaction.atomic
def complete(case: Case, *, actor: Actor) -> None:
    """Runs in the matcher's transaction, so the trades and the case change together."""
    case = lock(case, "complete")
    assert case.resolution
    trades = list(scope.trades_in(case))
    case.cancelled_at = max(trade.cancelled_at or timezone.now() for trade in trades)
    case.cancelled_value = scope.value_of(trades)
    course.close(case, "complete", actor=actor)
    title = _("trades are cancelled")
    body = phrase(
        _("By resolution %(number)s, these count as never made since %(time)s: %(trades)s."),
        number=case.resolution.number,
        time=case.cancelled_at,
        trades=messages.listing([trade.number for trade in trades]),
    )
    messages.to_members(case, "cancelled", title, body)
    messages.to_public(case, "completed", title, body, trades=[trade.pk for trade in trades])
    # RIF 2021 §9.1 has the regulator and the clearing house told of the exchange's own motion.
    for role in [Role.CHAIR, *([] if case.is_request else [Role.KNF, Role.CLEARING])]:
        messages.to_role(case, role, "cancelled", title, body)


def has_stalled(case: Case) -> bool:
    """Whether the matcher has been through the decision's command, and did not apply it."""
    unapplied = (Command.State.REFUSED, Command.State.FAILED)
    return case.state == Case.State.GRANTED and bool(
        case.command and case.command.state in unapplied
    )


@transaction.atomic
def retry(case: Case, *, actor: User) -> Case:
    """Send a granted cancellation to the matching service again, after it failed there."""
    require(actor, Role.CHAIR, Role.BOARD)
    case = lock(case, "complete")
    if not has_stalled(case):
        raise Conflict("not_stalled", _("The matching service has not reached this decision yet."))
    audit.record("case.retry", _("Sent the cancellation again"), actor=actor, about=case)
    if standing := list(scope.trades_in(case).filter(state=Trade.State.CONCLUDED)):
        case.command = _submit(case, standing, actor)
        case.save(update_fields=["command"])
    else:
        complete(case, actor=actor)
    return Case.objects.get(pk=case.pk)


def _require_permitted(found: Assessment) -> None:
    if not found.obstacles:
        return
    first = found.obstacles[0]
    message = phrase(
        _("%(verdict)s Not met: %(conditions)s."),
        verdict=found.verdict,
        conditions=[condition.label for condition in found.obstacles],
    )
    code = "consent_missing" if first.share else "conditions_not_met"
    details = {"unmet": [condition.code for condition in found.obstacles]}
    raise Conflict(code, message, rule=first.basis, details=details)


def _submit(case: Case, trades: list[Trade], actor: Actor) -> Command:
    return exchange.cancel_trades(trades, actor=actor, context=course.context_of(case))
