"""When each market trades, and what has become of its sessions."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from core.calendar import at_warsaw, business_days, today
from core.selectors import Visitor
from instruments import selectors as instruments
from instruments.models import DailyResult
from trading import rules, signals
from trading.models import ScheduleChange, Session, Trade


@dataclass(frozen=True)
class Plan:
    """A day's hours. The fixings lie inside them."""

    day: date
    opens_at: datetime
    closes_at: datetime
    opening_fixing_minutes: int = 0
    closing_fixing_minutes: int = 0

    @property
    def continuous_from(self) -> datetime:
        return self.opens_at + timedelta(minutes=self.opening_fixing_minutes)

    @property
    def continuous_until(self) -> datetime:
        return self.closes_at - timedelta(minutes=self.closing_fixing_minutes)


def closing_moment(day: date, closes: time) -> datetime:
    return at_warsaw(day + timedelta(days=closes == time.min), closes)


def plan_for(market: str, day: date) -> Plan | None:
    """None on a day with no session."""
    changes = ScheduleChange.objects.filter(market=market, first_day__lte=day)
    change = changes.exclude(last_day__lt=day).first()
    days = change.days if change else ScheduleChange.Days.BUSINESS
    if days == ScheduleChange.Days.NONE:
        return None
    if days == ScheduleChange.Days.BUSINESS and day not in business_days():
        return None
    if change is None:
        opens, closes = (rule.at(market, at_warsaw(day)) for rule in (rules.OPENS, rules.CLOSES))
        plan = Plan(day, at_warsaw(day, opens), closing_moment(day, closes))
    else:
        plan = Plan(
            day,
            max(at_warsaw(day, change.opens), change.decided_at),
            closing_moment(day, change.closes),
            change.opening_fixing_minutes,
            change.closing_fixing_minutes,
        )
    return plan if plan.opens_at < plan.closes_at else None


def session_of(market: str, day: date) -> Session | None:
    return Session.objects.filter(market=market, day=day).first()


def trading_ends(market: str, day: date) -> datetime | None:
    """When the session closed or, before that, when it is due to."""
    session = session_of(market, day)
    if session and session.closed_at:
        return session.closed_at
    plan = plan_for(market, day)
    return plan.closes_at if plan else None


def is_handed_over(market: str, day: date) -> bool:
    return Session.objects.filter(market=market, day=day, state=Session.State.HANDED_OVER).exists()


def holds_on(session: Session) -> list[StrOrPromise]:
    """Why the session's trades cannot go to clearing yet."""
    answers: list[Any] = signals.asking_holds.send(Session, market=session.market, day=session.day)
    return [reason for _receiver, reasons in answers for reason in reasons]


def results_of(session: Session, visitor: Visitor) -> QuerySet[DailyResult]:
    found = instruments.results(visitor).filter(instrument__market=session.market, day=session.day)
    return found.order_by("-value", "instrument__code")


def tape(visitor: Visitor) -> QuerySet[Trade]:
    """Everyone's trades, less those withheld. Whoever shows them must leave out both parties."""
    trades = Trade.objects.select_related("instrument")
    if getattr(visitor, "role", None) in instruments.OVERSEERS:
        return trades
    for market, day in Session.objects.filter(is_withheld=True).values_list("market", "day"):
        trades = trades.exclude(market=market, day=day)
    return trades


def next_plan(market: str, *, after: date | None = None) -> Plan | None:
    """The first session still to open, if one comes within a month."""
    first = max(today(), after + timedelta(days=1)) if after else today()
    plans = (plan_for(market, first + timedelta(days=ahead)) for ahead in range(31))
    return next((plan for plan in plans if plan and plan.opens_at > timezone.now()), None)
