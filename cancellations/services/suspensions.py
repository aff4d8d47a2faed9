"""Suspending the instrument while a case is heard. The suspension ends with the case."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import Basis, Ground
from cancellations.models import Case
from cancellations.rules import SUSPENSION_MINUTES
from cancellations.services import course, messages
from core import audit
from core.actors import Actor, require
from core.calendar import end_of_day, has_passed, minutes_after
from core.errors import Conflict, Refusal
from core.models import User
from core.roles import Role
from core.text import phrase
from core.workflow import lock
from trading.selectors.books import is_trading
from trading.services import exchange


def latest_end(case: Case) -> datetime:
    if not SUSPENSION_MINUTES.applies_to(case.venue):
        return end_of_day(case.day)
    received_at = case.corrected_at or case.filed_at
    return minutes_after(received_at, SUSPENSION_MINUTES.at(case.venue, case.filed_at))


def may_suspend(case: Case) -> bool:
    is_due = case.is_undecided and not case.is_suspending and not has_passed(latest_end(case))
    return is_due and is_trading(case.market, case.day)


def may_resume(case: Case) -> bool:
    # New trades would escape a case that is meant to cancel the whole session.
    return case.is_undecided and case.is_suspending and case.ground != Ground.SESSION


@transaction.atomic
def suspend(case: Case, *, until: datetime | None = None, actor: User) -> Case:
    """Suspend trading until the case ends, but no longer than `until` or the rules allow."""
    require(actor, Role.CHAIR, Role.BOARD)
    case = lock(case, "refuse")
    rule, latest = Basis.SUSPENSION.on(case.venue), latest_end(case)
    if not may_suspend(case):
        cause = _("Trading is already stopped, or the time for a suspension has ended.")
        raise Conflict("cannot_suspend", cause, rule=rule)
    if until and not timezone.now() < until <= latest:
        message = phrase(_("The suspension must end between now and %(time)s."), time=latest)
        raise Refusal("suspension_time", message, rule=rule, field="until")
    halt(case, until or latest, actor=actor)
    return case


@transaction.atomic
def resume(case: Case, *, actor: User) -> Case:
    """End the case's suspension early."""
    require(actor, Role.CHAIR, Role.BOARD)
    case = lock(case)
    if not may_resume(case):
        raise Conflict("cannot_resume", _("This case has no suspension that can be ended now."))
    course.lift_suspension(case, actor=actor)
    case.save(update_fields=["suspended_until"])
    audit.record("case.resume", _("Ended the suspension"), actor=actor, about=case)
    return case


def halt(case: Case, until: datetime, *, actor: Actor) -> None:
    """For a locked case."""
    cause, context = course.halt_cause(case), course.context_of(case)
    exchange.halt(case.target, cause, until=until, actor=actor, context=context)
    case.suspended_until = until
    case.save(update_fields=["suspended_until"])
    summary = phrase(_("Suspended trading until %(time)s"), time=until)
    audit.record("case.suspend", summary, actor=actor, about=case)
    title = phrase(_("trading is suspended until %(time)s at the latest"), time=until)
    messages.to_public(case, "suspended", title, until=until)
    messages.to_role(case, Role.KNF, "suspended", title)
