"""The arithmetic of a market maker's duty: when it had a valid two-sided quote (SZO §16.2)."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

Span = tuple[datetime, datetime]
NEVER = datetime.max.replace(tzinfo=UTC)


class OrderStep(NamedTuple):
    """How an order stood from this moment. One that is not on the market has no price."""

    at: datetime
    order: int
    side: str
    price: Decimal | None
    volume: int


def spans(turns: Iterable[tuple[datetime, bool]]) -> list[Span]:
    """When something held, from the moments at which it was known to hold or not."""
    found, since = [], None
    for at, holds in turns:
        if holds and since is None:
            since = at
        elif not holds and since is not None:
            found.append((since, at))
            since = None
    return found if since is None else [*found, (since, NEVER)]


def common(some: list[Span], others: list[Span]) -> list[Span]:
    pairs = ((max(a[0], b[0]), min(a[1], b[1])) for a in some for b in others)
    return [(start, end) for start, end in pairs if start < end]


def length(of: list[Span]) -> timedelta:
    return sum((end - start for start, end in of), timedelta(0))


def quoted_spans(steps: Iterable[OrderStep], min_volume: int, max_spread: Decimal) -> list[Span]:
    def turns() -> Iterator[tuple[datetime, bool]]:
        sides: dict[str, dict[int, tuple[Decimal, int]]] = {"buy": {}, "sell": {}}
        for step in steps:
            if step.price is None:
                sides[step.side].pop(step.order, None)
            else:
                sides[step.side][step.order] = (step.price, step.volume)
            bid = _price_for(min_volume, sorted(sides["buy"].values(), reverse=True))
            offer = _price_for(min_volume, sorted(sides["sell"].values()))
            yield step.at, bid is not None and offer is not None and offer - bid <= max_spread

    return spans(turns())


def _price_for(volume: int, best_first: list[tuple[Decimal, int]]) -> Decimal | None:
    """The price at which the orders add up to the volume, so a token order narrows no spread."""
    for price, offered in best_first:
        volume -= offered
        if volume <= 0:
            return price
    return None
