"""What the clients were told, held against what the database holds."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Self

# A request's idempotency key is also its order's reference, or its resolution's reason.
ENTRIES = "SELECT particulars->>'reference' FROM trading_command WHERE kind = 'enter'"
ORDERS = "SELECT reference, id, side, price::text, volume FROM trading_order"
CANCELLED = "SELECT id FROM trading_order WHERE state = 'cancelled'"
TRADES = "SELECT id, price::text, volume, buy_order_id, sell_order_id FROM trading_trade"
RESOLUTIONS = "SELECT reasons, id FROM core_resolution WHERE reasons LIKE 'drill-%'"


@dataclass
class Records:
    """The same shape serves both sides. Orders and resolutions are by their request's key."""

    orders: dict[str, tuple[Any, ...]] = field(default_factory=dict)  # id, side, price, volume
    fills: set[tuple[Any, ...]] = field(default_factory=set)  # order, trade, price, volume
    cancelled: set[int] = field(default_factory=set)
    resolutions: dict[str, int] = field(default_factory=dict)
    # How often each key was acted on.
    keys: Counter[str] = field(default_factory=Counter)

    @classmethod
    def stored(cls, rows: Callable[[str], list[Any]]) -> Self:
        resolutions = rows(RESOLUTIONS)
        return cls(
            orders={key: tuple(order) for key, *order in rows(ORDERS)},
            fills={
                (order, trade, price, volume)
                for trade, price, volume, *orders in rows(TRADES)
                for order in orders
            },
            cancelled={order for (order,) in rows(CANCELLED)},
            resolutions=dict(resolutions),
            keys=Counter(row[0] for row in rows(ENTRIES) + resolutions),
        )

    def note_order(self, key: str, sent: dict[str, Any], reply: dict[str, Any]) -> None:
        self.orders[key] = (reply["id"], sent["side"], sent["price"], sent["volume"])
        self.fills |= {(reply["id"], t["id"], t["price"], t["volume"]) for t in reply["trades"]}
        self.keys[key] = 1

    def note_resolution(self, key: str, number: int) -> None:
        self.resolutions[key], self.keys[key] = number, 1


def differences(told: Records, stored: Records, *, told_everything: bool = True) -> Iterator[str]:
    """A backup may also hold what was acknowledged after `told` was noted."""
    if not (told.orders and told.fills):
        yield "No order traded, so the drill proves nothing."
    for key, order in told.orders.items():
        if key not in stored.orders:
            yield f"Lost: the order {key}."
        elif stored.orders[key] != order:
            yield f"Changed: the order {key} was {order}, and is {stored.orders[key]}."
    for order_id, trade, *_terms in sorted(told.fills - stored.fills):
        yield f"Lost or changed: trade {trade} of order {order_id}."
    for order_id in sorted(told.cancelled - stored.cancelled):
        yield f"Lost: the cancellation of order {order_id}."
    for key, _number in sorted(told.resolutions.items() - stored.resolutions.items()):
        yield f"Lost: the resolution {key}."
    for key, count in stored.keys.items():
        if count > 1:
            yield f"Doubled: {key} took effect {count} times."
        elif told_everything and key not in told.keys:
            yield f"Never acknowledged: {key}."
