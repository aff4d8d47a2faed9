"""What a member needs to see before it files: the trades, the time left and the fees."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.utils import timezone

from cancellations.models import Case, CoveredTrade
from cancellations.rules import REQUEST_MINUTES, Fees, fees_for
from cancellations.selectors import scope
from core.calendar import has_passed, minutes_after
from core.models import User
from core.venues import Market, Venue
from trading.models import Order, OrderEvent, Trade
from trading.selectors.orders import trades

MOST_TRADES_NAMED = 500
# After these, the trades may be named again in a new request.
ENDED_IN_VAIN = (Case.State.WITHDRAWN, Case.State.REFUSED, Case.State.MOOT)


@dataclass(frozen=True)
class Stakes:
    """`value` and `fees` suppose that every trade in `suggested` is named."""

    order: Order
    entry: OrderEvent
    deadlines: dict[Trade, datetime]
    suggested: list[Trade]
    covered_count: int
    value: Decimal
    fees: Fees

    @property
    def file_by(self) -> datetime:
        return min(self.deadlines[trade] for trade in self.suggested)

    @property
    def is_late(self) -> bool:
        return has_passed(self.file_by)

    @property
    def is_futures(self) -> bool:
        return Market(self.order.market).venue == Venue.RIF_FUTURES


def stakes_of(order: Order, *, correcting: Case | None = None) -> Stakes | None:
    """None if the order has no trade that a request could name."""
    venue, at = Market(order.market).venue, correcting.filed_at if correcting else None
    latest = list(scope.nameable(order).order_by("-id")[:MOST_TRADES_NAMED])[::-1]
    if not latest:
        return None
    deadlines = scope.deadlines(latest, at=at)
    deadlines = {trade: deadlines[trade] for trade in latest}
    taken = requested(latest, order, besides=correcting)
    free = [trade for trade in latest if trade.pk not in taken] or latest
    suggested = [trade for trade in free if not has_passed(deadlines[trade])] or free
    entry = scope.entry_of(order, suggested)
    is_futures = venue == Venue.RIF_FUTURES
    covered = list(scope.trades_since(entry, suggested[0])) if is_futures else suggested
    value = scope.value_of(covered)
    fees = fees_for(venue, value, at=at)
    return Stakes(order, entry, deadlines, suggested, len(covered), value, fees)


def requested(among: list[Trade], order: Order, *, besides: Case | None = None) -> dict[int, int]:
    """The trades that a request on this order already names, each with that request's id."""
    named = CoveredTrade.objects.filter(trade__in=among, case__order=order, is_named=True)
    named = named.exclude(case__state__in=ENDED_IN_VAIN).exclude(case=besides)
    return dict(named.values_list("trade", "case"))


def recent_trades(user: User, most: int) -> dict[Trade, datetime]:
    """The member's latest trades for which the time to file is running, and which no case has."""
    longest = max(REQUEST_MINUTES.at(venue) for venue in Venue)
    since = minutes_after(timezone.now(), -longest)
    found = trades(user).standing().filter(day__gte=since.date(), concluded_at__gte=since)
    found = found.exclude(coverings__case__company=user.company_id)
    latest = [
        trade
        for trade in found.order_by("-id")[:most]
        if trade.phase in scope.phases_open_to_request(Market(trade.market).venue)
    ]
    deadlines = scope.deadlines(latest)
    return {trade: deadlines[trade] for trade in latest if not has_passed(deadlines[trade])}
