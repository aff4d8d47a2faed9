"""The day runs by itself: the matcher asks what is due before it reads any waiting order.

Each step enters the journal at its own moment. After downtime, orders that waited therefore meet
the phase in which they were received.
"""

from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from functools import partial

from django.db.models.functions import TruncDate
from django.utils.translation import gettext_noop

from core.actors import Process
from core.calendar import WARSAW, at_warsaw, warsaw_date
from instruments.models import Instrument
from trading.models import Command, MarketState
from trading.models.journal import ORDER_KINDS
from trading.selectors.sessions import Plan, closing_moment, plan_for
from trading.services import exchange

SCHEDULE = Process(gettext_noop("schedule"))
Event = tuple[datetime, str, Callable[..., Command]]


def submit_due(state: MarketState, now: datetime) -> datetime | None:
    """Journal whatever is due, once, and return the moment of the next step."""
    for moment, key, submit in _events(state, now):
        if moment > now:
            return moment
        submit(state.market, actor=SCHEDULE, at=moment, key=key)
    return None


def _events(state: MarketState, now: datetime) -> Iterator[Event]:
    if state.is_open and state.day:
        whole_day = Plan(state.day, at_warsaw(state.day), closing_moment(state.day, time.min))
        yield from _after_the_open(plan_for(state.market, state.day) or whole_day)
    awaited = _days_with_waiting_orders(state.market)
    for day in sorted(awaited | {warsaw_date(now)}):
        if state.day and day <= state.day:
            continue
        plan = plan_for(state.market, day)
        # A session that downtime swallowed whole is held only if an order waits from that day.
        if plan is None or (plan.closes_at <= now and day not in awaited):
            continue
        if Instrument.objects.quoted_on(day).filter(market=state.market).exists():
            fixing = bool(plan.opening_fixing_minutes)
            yield (
                plan.opens_at,
                f"open:{day}",
                partial(exchange.open_market, day=day, fixing=fixing),
            )
            yield from _after_the_open(plan)


def _after_the_open(plan: Plan) -> Iterator[Event]:
    if plan.opening_fixing_minutes:
        yield plan.continuous_from, f"opening-price:{plan.day}", exchange.uncross
    if plan.closing_fixing_minutes:
        yield plan.continuous_until, f"closing-fixing:{plan.day}", exchange.start_closing_fixing
    yield plan.closes_at, f"close:{plan.day}", exchange.close_market


def _days_with_waiting_orders(market: str) -> set[date]:
    orders = Command.objects.filter(
        market=market, state=Command.State.WAITING, kind__in=ORDER_KINDS
    )
    days = orders.order_by().values_list(TruncDate("received_at", tzinfo=WARSAW), flat=True)
    return set(days.distinct())
