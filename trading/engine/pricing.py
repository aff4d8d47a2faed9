"""The single price of a balancing or a fixing (SZO §32; RIF 2015 §19; OTF §81).

`single_price` gives both the chair's preview and the result, so the two cannot differ.
"""

from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from trading.engine.words import Draw


class Point(NamedTuple):
    """How much would be bought and sold at one of the book's limits."""

    price: int
    demand: int
    supply: int

    @property
    def volume(self) -> int:
        return min(self.demand, self.supply)

    @property
    def surplus(self) -> int:
        return abs(self.demand - self.supply)


class SinglePrice(NamedTuple):
    """The lowest and highest of the best prices. If they differ, a draw picks one."""

    low: int
    high: int
    volume: int
    surplus: int

    def drawn(self, draw: Draw) -> int:
        return self.low if draw is Draw.LOW else self.high


def curve(buys: Mapping[int, int], sells: Mapping[int, int]) -> list[Point]:
    """Demand and supply by rising price, from each side's volume at each limit."""
    prices = sorted({*buys, *sells})
    demand = list(accumulate(buys.get(price, 0) for price in reversed(prices)))
    supply = accumulate(sells.get(price, 0) for price in prices)
    return [Point(*values) for values in zip(prices, reversed(demand), supply, strict=True)]


def single_price(buys: Mapping[int, int], sells: Mapping[int, int]) -> SinglePrice | None:
    """None if the book does not cross (SZO §38.2)."""
    points = [point for point in curve(buys, sells) if point.volume]
    if not points:
        return None
    volume = max(point.volume for point in points)
    surplus = min(point.surplus for point in points if point.volume == volume)
    prices = [
        point.price
        for point in points
        if (point.volume, point.surplus) == (volume, surplus)
        # Every better-priced order must fill in full (SZO §32.2).
        and point.demand - buys.get(point.price, 0) <= volume
        and point.supply - sells.get(point.price, 0) <= volume
    ]
    return SinglePrice(prices[0], prices[-1], volume, surplus)
