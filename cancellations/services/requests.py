"""Załącznik 3: the applicant files, corrects and withdraws its request."""

from collections.abc import Collection
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import Basis, Mistake
from cancellations.models import Case, CoveredTrade, Filing
from cancellations.rules import fees_for
from cancellations.selectors import scope, stakes
from cancellations.selectors.stakes import MOST_TRADES_NAMED
from cancellations.services import course, filings, messages
from cancellations.services.filings import Paper, Receipt
from core import audit
from core.calendar import has_passed
from core.errors import Conflict, Forbidden, Refusal
from core.models import User
from core.roles import Role
from core.services import resolutions
from core.text import phrase
from core.venues import Market, Venue
from core.workflow import advance, lock
from trading.choices import Phase, Side
from trading.models import Order, Trade


@transaction.atomic
def file_request(
    *,
    order: Order,
    trades: Collection[Trade],
    errors: Collection[str],
    explanation: str = "",
    paper: Paper | None = None,
    actor: User,
) -> Case:
    """File Załącznik 3. A late request is kept and charged, but cancels nothing.

    The same request sent again gives the same case, and costs nothing more.
    """
    venue = Market(order.market).venue
    receipt = filings.receive(order.company, venue, paper=paper, actor=actor)
    course.take_turn(order.market)
    mistakes = _checked_errors(errors, venue)
    if twin := _twin(order, trades, mistakes):
        return twin
    named = _checked_trades(order, trades, receipt)
    file_by = _common_deadline(named, receipt.at, venue)
    is_late = has_passed(file_by, at=receipt.at)
    case = Case.objects.create(
        number=course.new_number(),
        state=Case.State.LATE if is_late else Case.State.FILED,
        venue=venue,
        market=order.market,
        day=named[0].day,
        instrument=order.instrument,
        company=order.company,
        order=order,
        entry=scope.entry_of(order, named),
        errors=mistakes,
        explanation=explanation,
        filed_at=receipt.at,
        file_by=file_by,
        # Only on RIF futures does anything follow from a late request (SZO §55).
        closed_at=receipt.at if is_late and venue != Venue.RIF_FUTURES else None,
    )
    _name(case, named)
    summary = _("Filed a late request") if is_late else _("Filed a cancellation request")
    audit.record("case.file", summary, actor=actor, about=case, trades=[t.number for t in named])
    _acknowledge(case, Filing.Kind.REQUEST, receipt)
    return case


@transaction.atomic
def correct_request(
    case: Case,
    *,
    trades: Collection[Trade],
    errors: Collection[str],
    explanation: str = "",
    paper: Paper | None = None,
    actor: User,
) -> Case:
    """Replace what the request says, within the time for filing it. It costs nothing more."""
    receipt = _from_applicant(case, paper, actor)
    course.take_turn(case.market)
    case = lock(case, "correct")
    assert case.order
    receipt.must_follow(case.corrected_at or case.filed_at)
    mistakes = _checked_errors(errors, case.venue)
    _twin(case.order, trades, None, besides=case)
    named = _checked_trades(case.order, trades, receipt)
    file_by = min(*scope.deadlines(named, at=case.filed_at).values(), case.file_by or receipt.at)
    if has_passed(file_by, at=receipt.at):
        message = phrase(_("The time for a correction ended at %(time)s."), time=file_by)
        raise Conflict("too_late", message, rule=Basis.CORRECTION.on(case.venue))
    resolutions.discard_draft_about(case, actor=course.PROCEDURE)
    case.covered.all().delete()
    _name(case, named)
    case.entry, case.file_by = scope.entry_of(case.order, named), file_by
    case.errors, case.explanation = mistakes, explanation
    case.corrected_at, case.faults, case.refusal_drafted_at = receipt.at, "", None
    advance(case, "correct", actor=actor, trades=[trade.number for trade in named])
    _acknowledge(case, Filing.Kind.CORRECTION, receipt)
    return case


@transaction.atomic
def withdraw_request(case: Case, *, paper: Paper | None = None, actor: User) -> Case:
    """Withdraw the request, at any time until the decision. Its fee stays due."""
    receipt = _from_applicant(case, paper, actor)
    case = lock(case, "withdraw")
    receipt.must_follow(case.filed_at)
    _keep_form(case, Filing.Kind.WITHDRAWAL, receipt)
    course.close(case, "withdraw", actor=actor)
    title, body = _("the cancellation request was withdrawn"), _("The trades stand.")
    messages.to_members(case, "withdrawn", title, body)
    messages.to_role(case, Role.CHAIR, "withdrawn", title, body)
    if case.accepted_at:
        messages.to_role(case, Role.BOARD, "withdrawn", title, body)
        messages.to_public(case, "withdrawn", title, body)
    return case


def _from_applicant(case: Case, paper: Paper | None, actor: User) -> Receipt:
    if case.company is None:
        raise Forbidden
    return filings.receive(case.company, case.venue, paper=paper, actor=actor)


def _checked_errors(errors: Collection[str], venue: str) -> list[str]:
    if not errors or not set(errors) <= set(Mistake.values):
        message = _("Say what was entered wrongly: the volume, limit, side or instrument.")
        raise Refusal("errors_required", message, rule=Basis.MISTAKE.on(venue), field="errors")
    return [mistake for mistake in Mistake.values if mistake in errors]


def _twin(
    order: Order,
    trades: Collection[Trade],
    errors: list[str] | None,
    *,
    besides: Case | None = None,
) -> Case | None:
    """The very same request, if it is already here. One that only overlaps is refused."""
    earlier = stakes.requested(list(trades), order, besides=besides)
    case = Case.objects.filter(pk__in=earlier.values()).first()
    if case is None or (case.errors == errors and set(scope.named_in(case)) == set(trades)):
        return case
    message = phrase(_("Request %(number)s already names one of these trades."), number=case.number)
    details = {"cancellation": case.pk}
    raise Conflict("already_requested", message, field="trades", details=details)


def _checked_trades(order: Order, trades: Collection[Trade], receipt: Receipt) -> list[Trade]:
    venue = Market(order.market).venue
    if not 1 <= len(trades) <= MOST_TRADES_NAMED:
        message = phrase(_("Name from 1 to %(most)s trades."), most=MOST_TRADES_NAMED)
        raise Refusal("trades_required", message, field="trades")
    named = list(Trade.objects.filter(pk__in=[trade.pk for trade in trades]).order_by("id"))
    for trade in named:
        if trade.order_id_on(order.side) != order.pk:
            message = phrase(_("Trade %(number)s did not come from this order."), number=trade)
            raise Refusal("other_order", message, rule=Basis.MISTAKE.on(venue), field="trades")
        if trade.state != Trade.State.CONCLUDED:
            message = phrase(_("Trade %(number)s is already cancelled."), number=trade)
            raise Conflict("already_cancelled", message, field="trades")
        if trade.phase not in scope.phases_open_to_request(venue):
            message = phrase(
                _("Trade %(number)s cannot be named, since it was made in this phase: %(phase)s."),
                number=trade,
                phase=Phase(trade.phase),
            )
            raise Refusal("single_price_trade", message, rule=Basis.PHASE.on(venue), field="trades")
    receipt.must_follow(named[-1].concluded_at)
    return named


def _common_deadline(named: list[Trade], received_at: datetime, venue: str) -> datetime:
    """Ruling: a request that is late for only some trades is turned away at no cost."""
    deadlines = scope.deadlines(named, at=received_at)
    too_old = [trade for trade in named if has_passed(deadlines[trade], at=received_at)]
    if too_old and too_old != named:
        message = phrase(
            _("The time has run out for: %(numbers)s. Name only the other trades."),
            numbers=messages.listing([trade.number for trade in too_old]),
        )
        rule, details = Basis.IN_TIME.on(venue), {"too_old": [trade.pk for trade in too_old]}
        raise Refusal("some_trades_too_old", message, rule=rule, field="trades", details=details)
    return min(deadlines.values())


def _name(case: Case, named: list[Trade]) -> None:
    CoveredTrade.objects.bulk_create(
        CoveredTrade(case=case, trade=trade, is_named=True) for trade in named
    )


def _keep_form(case: Case, kind: Filing.Kind, receipt: Receipt) -> Filing:
    assert case.order
    assert case.entry
    return filings.keep(
        case,
        kind,
        receipt,
        mistakes=case.errors,
        order=case.order_id,
        volume=case.entry.open_volume,
        price=case.entry.price,
        is_buy=case.order.side == Side.BUY,
        trades=[trade.number for trade in scope.named_in(case)],
        explanation=case.explanation,
        file_by=case.file_by,
        is_late=case.state == Case.State.LATE,
        fee=fees_for(case.venue, scope.value_of([]), at=case.filed_at).request,
    )


def _acknowledge(case: Case, kind: Filing.Kind, receipt: Receipt) -> None:
    form = _keep_form(case, kind, receipt).form
    if case.state == Case.State.LATE:
        event, title = "late", _("a cancellation request came too late")
        template = _("It was received at %(received)s, and the time had ended at %(deadline)s.")
    else:
        event, title = "filed", _("a cancellation request was received")
        template = _("It was received at %(received)s, and now waits for the session chair.")
    body = phrase(template, received=receipt.at, deadline=case.file_by)
    messages.to_member(case, receipt.company, event, title, body, attachments=[form])
    messages.to_role(case, Role.CHAIR, event, title, body)
