"""Which trades a request may name and until when, and which trades a case then covers."""

from collections.abc import Collection, Iterable
from datetime import datetime
from decimal import Decimal

from django.db.models import Exists, OuterRef, Q, QuerySet

from cancellations.models import Case, CoveredTrade
from cancellations.rules import MINUTES_AFTER_CLOSE, REQUEST_MINUTES
from core.calendar import minutes_after
from core.models import Company
from core.venues import Market, Venue
from trading.choices import Phase, Step
from trading.models import Order, OrderEvent, Trade
from trading.models.trades import TradeQuerySet
from trading.selectors.sessions import trading_ends

_ENTRIES = (Step.ENTERED, Step.CHANGED, Step.ACTIVATED, Step.TRIGGERED)


def phases_open_to_request(venue: str) -> list[Phase]:
    """Never a balancing. Only RIF futures allow a fixing's trades (SZO §47.3–4)."""
    fixings = [Phase.OPENING, Phase.CLOSING] if venue == Venue.RIF_FUTURES else []
    return [Phase.CONTINUOUS, *fixings]


def nameable(order: Order) -> QuerySet[Trade]:
    """The order's trades that a request could name, in time or not."""
    phases = phases_open_to_request(Market(order.market).venue)
    made = Trade.objects.standing().filter(**{f"{order.side}_order": order})
    return made.filter(phase__in=phases).order_by("id")


def deadlines(trades: Collection[Trade], *, at: datetime | None = None) -> dict[Trade, datetime]:
    """The last instant at which a request may name each trade, by the rules in force `at`."""
    found = {}
    for market, day in {(trade.market, trade.day) for trade in trades}:
        venue = Market(market).venue
        minutes, cut_off = REQUEST_MINUTES.at(venue, at), []
        if MINUTES_AFTER_CLOSE.applies_to(venue) and (close := trading_ends(market, day)):
            cut_off = [minutes_after(close, MINUTES_AFTER_CLOSE.at(venue, at))]
        for trade in trades:
            if (trade.market, trade.day) == (market, day):
                found[trade] = min([minutes_after(trade.concluded_at, minutes), *cut_off])
    return found


def entry_of(order: Order, named: Iterable[Trade]) -> OrderEvent:
    """The order's last entry before the first of these trades. A change enters it anew."""
    first_fill = order.events.filter(trade__in=list(named)).earliest("id")
    return order.events.filter(step__in=_ENTRIES, id__lt=first_fill.pk).latest("id")


def trades_since(entry: OrderEvent, first_named: Trade) -> QuerySet[Trade]:
    """RIF 2015 §48.1. Ruling: sessions before that of the first named trade stay as they are."""
    found = Trade.objects.standing().filter(
        instrument=first_named.instrument_id, day__gte=first_named.day
    )
    # Events follow the market's own order, which times alone cannot give within one instant.
    later = OrderEvent.objects.filter(id__gt=entry.pk, trade__in=found.values("id"))
    return found.filter(id__in=later.values("trade"))


def reach_of(case: Case) -> QuerySet[Trade]:
    """The trades that the case takes in: up to its announcement or, before that, so far."""
    found: QuerySet[Trade]
    if not case.is_request:
        found = Trade.objects.standing().filter(market=case.market, day=case.day)
        if case.instrument_id:
            found = found.filter(instrument=case.instrument_id)
        if case.period_start:
            found = found.filter(concluded_at__range=(case.period_start, case.period_end))
    elif case.is_futures and case.entry:
        found = trades_since(case.entry, named_in(case).earliest("serial"))
    else:
        return named_in(case).standing()
    if case.marker and case.marker.sequence:
        found = found.filter(command__sequence__lt=case.marker.sequence)
    return found


def named_in(case: Case) -> TradeQuerySet:
    return Trade.objects.filter(coverings__case=case, coverings__is_named=True).order_by("id")


def unclaimed(trades: QuerySet[Trade]) -> QuerySet[Trade]:
    """Those that stand, and whose cancellation the Board has not granted in any case."""
    claims = CoveredTrade.objects.filter(trade=OuterRef("pk"), is_cancelled=True)
    return trades.filter(~Exists(claims), state=Trade.State.CONCLUDED)


def trades_in(case: Case) -> QuerySet[Trade]:
    """What the case would cancel now or, once it has ended, what it was about."""
    covered: QuerySet[Trade] = Trade.objects.filter(coverings__case=case)
    if case.state in (Case.State.GRANTED, Case.State.CANCELLED):
        covered = Trade.objects.filter(coverings__case=case, coverings__is_cancelled=True)
    elif case.is_undecided:
        covered = unclaimed(covered if case.accepted_at else reach_of(case))
    return covered.select_related("instrument", "buyer", "seller").order_by("id")


def value_of(trades: Iterable[Trade]) -> Decimal:
    return sum((trade.value for trade in trades), Decimal("0.00"))


def own_trades(case: Case, company: Company) -> QuerySet[Trade]:
    return trades_in(case).filter(Q(buyer=company) | Q(seller=company))
