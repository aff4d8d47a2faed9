"""An order book as it stood, from the order events, which `verify` holds against the journal."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Max, Min, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.actors import require
from core.errors import Refusal
from core.models import User
from instruments.models import Instrument
from trading.choices import OrderState, Phase, Side
from trading.models import Order, OrderEvent, PhaseChange, Trade
from trading.models.orders import LIVE
from trading.selectors.orders import OVERSEERS

READERS = OVERSEERS


@dataclass(frozen=True)
class PastBook:
    """Each order is its last event by then. The sides are in the order in which they would fill."""

    instrument: Instrument
    at: datetime
    phase: Phase
    is_suspended: bool
    bids: list[OrderEvent]
    offers: list[OrderEvent]
    outside: list[OrderEvent]
    last_trade: Trade | None
    previous_change: datetime | None
    next_change: datetime | None


def book_at(user: User, instrument: Instrument, at: datetime) -> PastBook:
    """It includes whatever happened at that very instant."""
    require(user, *READERS)
    if at > timezone.now():
        raise Refusal("future_moment", _("That moment has not come yet."), field="at")
    alive = Order.objects.filter(
        Q(state__in=LIVE) | Q(updated_at__gt=at), instrument=instrument, entered_at__lte=at
    )
    latest = (
        OrderEvent.objects.filter(order__in=alive, at__lte=at)
        .order_by("order_id", "-id")
        .distinct("order_id")
    )
    live = OrderEvent.objects.filter(pk__in=latest.values("pk"), state__in=LIVE)
    events = list(live.select_related("order__company").order_by("priority", "order_id"))
    resting = [event for event in events if event.state == OrderState.RESTING]
    bids, offers = ([e for e in resting if e.order.side == side] for side in (Side.BUY, Side.SELL))
    phase = PhaseChange.objects.filter(instrument=instrument, at__lte=at).order_by("id").last()
    trades = instrument.trades.filter(concluded_at__lte=at).exclude(cancelled_at__lte=at)
    changes = OrderEvent.objects.filter(order__instrument=instrument).values_list("at", flat=True)
    return PastBook(
        instrument=instrument,
        at=at,
        phase=Phase(phase.phase) if phase else Phase.CLOSED,
        is_suspended=bool(phase and phase.is_suspended),
        bids=sorted(bids, key=lambda event: -(event.price or 0)),
        offers=sorted(offers, key=lambda event: event.price or 0),
        outside=[event for event in events if event.state != OrderState.RESTING],
        last_trade=trades.order_by("serial").last(),
        previous_change=changes.filter(at__lt=at).aggregate(at_most=Max("at"))["at_most"],
        next_change=changes.filter(at__gt=at).aggregate(at_least=Min("at"))["at_least"],
    )
