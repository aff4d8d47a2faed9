from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator

from trading.engine.orders import Order
from trading.engine.words import Side

# A resting order, the price at which it would trade, and the volume.
Fill = tuple[Order, int, int]


class Ladder:
    """One side of a book: its resting orders by price, then by time (SZO §31.1).

    Levels are ranked by price for buys and by minus the price for sells, so on both sides the
    best level is the last, where a list is cheapest to change.
    """

    __slots__ = ("_levels", "_ranks", "_sign", "amount_of", "volume_of")

    def __init__(self, side: Side) -> None:
        self._sign = 1 if side is Side.BUY else -1
        self._ranks: list[int] = []
        self._levels: dict[int, dict[int, Order]] = {}
        # What each member has resting here: contracts, and contracts times their limits.
        self.volume_of: defaultdict[int, int] = defaultdict(int)
        self.amount_of: defaultdict[int, int] = defaultdict(int)

    def __iter__(self) -> Iterator[Order]:
        for rank in reversed(self._ranks):
            yield from self._levels[rank].values()

    @property
    def best(self) -> int | None:
        return self._ranks[-1] * self._sign if self._ranks else None

    @property
    def worst(self) -> int | None:
        return self._ranks[0] * self._sign if self._ranks else None

    def depth(self) -> dict[int, int]:
        """The volume at each price, best first."""
        return {
            rank * self._sign: sum(order.open_volume for order in self._levels[rank].values())
            for rank in reversed(self._ranks)
        }

    def top(self, count: int) -> list[tuple[int, int, int]]:
        """The best levels, each as its price, its volume and its number of orders."""
        levels = [(rank, self._levels[rank].values()) for rank in self._ranks[: -count - 1 : -1]]
        return [
            (rank * self._sign, sum(order.open_volume for order in orders), len(orders))
            for rank, orders in levels
        ]

    def add(self, order: Order) -> None:
        """An order with no limit takes no place: it is gone before anything can meet it."""
        if order.price is None:
            return
        rank = order.price * self._sign
        level = self._levels.get(rank)
        if level is None:
            level = self._levels[rank] = {}
            insort(self._ranks, rank)
        level[order.id] = order
        self.volume_of[order.member] += order.open_volume
        self.amount_of[order.member] += order.open_volume * order.price

    def remove(self, order: Order) -> None:
        if order.price is None:
            return
        rank = order.price * self._sign
        level = self._levels[rank]
        del level[order.id]
        if not level:
            del self._levels[rank]
            del self._ranks[bisect_left(self._ranks, rank)]
        self.volume_of[order.member] -= order.open_volume
        self.amount_of[order.member] -= order.open_volume * order.price

    def reduce(self, order: Order, by: int) -> None:
        """Take volume off an order, which keeps its place."""
        order.open_volume -= by
        if order.price is not None:
            self.volume_of[order.member] -= by
            self.amount_of[order.member] -= by * order.price

    def fills(self, limit: int | None, volume: int) -> list[Fill]:
        """The trades that an opposite order would make, without making them."""
        fills: list[Fill] = []
        sign = self._sign
        for rank in reversed(self._ranks):
            if limit is not None and rank < limit * sign:
                break
            for order in self._levels[rank].values():
                if order.open_volume >= volume:
                    fills.append((order, rank * sign, volume))
                    return fills
                fills.append((order, rank * sign, order.open_volume))
                volume -= order.open_volume
        return fills
