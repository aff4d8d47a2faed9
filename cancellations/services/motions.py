"""Cases that the exchange opens by itself, with no request and no consent."""

from datetime import date, datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import WITHOUT_REQUEST, Ground
from cancellations.models import Case
from cancellations.rules import SESSION_MINUTES
from cancellations.selectors import scope
from cancellations.services import course, messages, suspensions
from core import audit
from core.actors import require
from core.calendar import at_warsaw, end_of_day, has_passed, minutes_after, today
from core.errors import Conflict, Forbidden, Refusal, require_reason
from core.models import User
from core.roles import Role
from core.text import phrase
from core.venues import Market
from instruments.models import Instrument
from trading.selectors.books import is_trading
from trading.selectors.sessions import is_handed_over, trading_ends


@transaction.atomic
def propose(
    *,
    ground: str,
    market: str,
    reason: str,
    removes_orders: bool,
    stops_trading: bool = False,
    instrument: Instrument | None = None,
    day: date | None = None,
    period_start: datetime | None = None,
    period_end: datetime | None = None,
    actor: User,
) -> Case:
    """Open a case on a session's trades, or a part of them, for the Board to decide.

    A case on a whole session that is still running suspends its market at once.
    """
    require(actor, Role.CHAIR, Role.BOARD)
    if ground == Ground.SESSION and actor.role != Role.BOARD:
        raise Forbidden("board_only", _("Only the Board can open a case on a whole session."))
    require_reason(reason)
    course.take_turn(market)
    now = timezone.now()
    case = Case(
        state=Case.State.PROPOSED,
        ground=ground,
        venue=Market(market).venue,
        market=market,
        day=day or today(),
        instrument=instrument,
        explanation=reason,
        period_start=period_start,
        period_end=period_end,
        removes_orders=removes_orders,
        stops_trading=stops_trading,
        filed_at=now,
        accepted_at=now,
    )
    _check_terms(case)
    _check_trades(case)
    case.number = course.new_number()
    case.save()
    audit.record("case.propose", _("Opened a case"), actor=actor, about=case, reason=reason)
    title = _("the exchange is considering cancelling trades")
    body = phrase(_("Ground: %(ground)s."), ground=Ground(ground))
    messages.to_public(case, "proposed", title, body, ground=ground)
    messages.to_role(case, Role.BOARD, "proposed", title, body)
    if ground == Ground.SESSION and is_trading(market, case.day):
        suspensions.halt(case, end_of_day(case.day), actor=actor)
    course.place_marker(case, actor=actor)
    case.save()
    return course.take_in_trades(case)


def _check_terms(case: Case) -> None:
    basis = WITHOUT_REQUEST.get(case.ground, {}).get(Market(case.market))
    if basis is None:
        message = _("This market's rules do not allow a cancellation on this ground.")
        raise Refusal("ground_not_allowed", message, field="ground")
    if case.instrument and case.instrument.market != case.market:
        message = _("The instrument belongs to another market.")
        raise Refusal("other_market", message, field="instrument")
    if case.ground == Ground.SESSION:
        if case.instrument or case.period_start or case.period_end:
            message = _("A whole session has no instrument and no period. Leave them empty.")
            raise Refusal("whole_session", message, rule=basis, field="ground")
        return
    if case.ground == Ground.PRICES and case.instrument is None:
        message = _("Name the instrument whose prices are to be cancelled.")
        raise Refusal("instrument_required", message, rule=basis, field="instrument")
    first, last = at_warsaw(case.day), min(case.filed_at, end_of_day(case.day))
    case.period_start, case.period_end = case.period_start or first, case.period_end or last
    if not first <= case.period_start <= case.period_end <= last:
        message = _("The period must lie within the session's day, and must have ended.")
        raise Refusal("invalid_period", message, field="period_end")
    if case.period_end < last and not case.period_end.microsecond:
        # People read a trade's time to the second, so the last second counts in full.
        case.period_end = min(case.period_end.replace(microsecond=999_999), last)


def _check_trades(case: Case) -> None:
    trades = scope.unclaimed(scope.reach_of(case))
    last_trade = trades.order_by("serial").last()
    if last_trade is None:
        raise Refusal("no_trades", _("No standing trade matches these terms."))
    if is_handed_over(case.market, case.day):
        raise Conflict("handed_over", _("That session's trades have already gone to clearing."))
    rivals = Case.objects.undecided().filter(ground=case.ground, covered__trade__in=trades)
    if rival := rivals.first():
        message = phrase(_("Case %(number)s already covers these trades."), number=rival.number)
        raise Conflict("already_proposed", message, details={"cancellation": rival.pk})
    if SESSION_MINUTES.applies_to(case.venue) and case.ground in (Ground.SESSION, Ground.PRICES):
        start = last_trade.concluded_at
        if case.ground == Ground.SESSION:
            start = trading_ends(case.market, case.day) or case.filed_at
        case.decide_by = minutes_after(start, SESSION_MINUTES.at(case.venue, case.filed_at))
        if has_passed(case.decide_by):
            message = phrase(
                _("The time for this decision ended at %(time)s."), time=case.decide_by
            )
            raise Conflict("too_late", message, rule=SESSION_MINUTES.basis(case.venue))
