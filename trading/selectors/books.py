"""What a book holds now. It names no member, so it does not ask who reads."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Sum

from instruments.models import Instrument
from trading.choices import Side
from trading.engine import pricing
from trading.engine.terms import width_to_reach
from trading.models import MarketState, Order, OrderBook
from trading.units import decimal, hundredths


@dataclass(frozen=True)
class Preview:
    """What ending a balancing now would give. If `low` and `high` differ, a draw picks one."""

    low: Decimal
    high: Decimal
    volume: int
    surplus: int
    # The dynamic band, in per cent, that would hold either price. None if the present one does.
    band_needed: Decimal | None


def preview(book: OrderBook) -> Preview | None:
    """From the same function as the result. None if the book does not cross."""
    found = pricing.single_price(*_volumes(book.instrument))
    if found is None:
        return None
    needed = None
    reference = book.announced_price or book.last_price or book.reference_price
    if reference and book.dynamic_band is not None:
        widths = (width_to_reach(hundredths(reference), end) for end in (found.low, found.high))
        width = decimal(max(widths))
        needed = width if width > book.dynamic_band else None
    return Preview(decimal(found.low), decimal(found.high), found.volume, found.surplus, needed)


def supply_and_demand(instrument: Instrument) -> list[tuple[Decimal, int, int]]:
    """Each limit in the book, rising, with the volumes that would be bought and sold at it."""
    points = pricing.curve(*_volumes(instrument))
    return [(decimal(point.price), point.demand, point.supply) for point in points]


def _volumes(instrument: Instrument) -> tuple[dict[int, int], dict[int, int]]:
    resting = Order.objects.resting().filter(market=instrument.market, instrument=instrument)
    sides: dict[str, dict[int, int]] = {Side.BUY: {}, Side.SELL: {}}
    for side, price, volume in resting.values_list("side", "price").annotate(Sum("open_volume")):
        sides[side][hundredths(price or Decimal(0))] = volume
    return sides[Side.BUY], sides[Side.SELL]


def is_trading(market: str, day: date) -> bool:
    return MarketState.objects.filter(market=market, day=day, is_open=True).exists()
