"""What applying a command gave, in the order in which it happened."""

from typing import NamedTuple

from trading.engine.orders import Order
from trading.engine.words import Draw, Phase, Reason, Side, State, Step

# Makes the commonest events without the Python frame of a named tuple's constructor.
from_fields = tuple.__new__


class OrderStepped(NamedTuple):
    """The order goes on changing; the other fields say how it stood just after this step."""

    order: Order
    step: Step
    state: State
    price: int | None
    open_volume: int
    priority: int
    reason: Reason | None


class Traded(NamedTuple):
    number: int
    instrument: str
    price: int
    volume: int
    buy: Order
    sell: Order
    phase: Phase
    # The side of the incoming order; a single price has none.
    aggressor: Side | None


class Refused(NamedTuple):
    """`low` and `high` give the allowed range, where there is one; `detail` narrows the cause."""

    order: int | None
    reason: Reason
    low: int | None = None
    high: int | None = None
    detail: str = ""


class PhaseChanged(NamedTuple):
    instrument: str
    phase: Phase
    suspended: bool


class BalancingStarted(NamedTuple):
    instrument: str


class SinglePriceSet(NamedTuple):
    """`draw` is None unless `low` and `high` differed, so that the draw decided."""

    instrument: str
    phase: Phase
    price: int
    volume: int
    low: int
    high: int
    draw: Draw | None


class BookClosed(NamedTuple):
    """The best limits at the close, before the day's orders expire."""

    instrument: str
    best_bid: int | None
    best_offer: int | None


class TradeCancelled(NamedTuple):
    number: int
    instrument: str


Event = (
    OrderStepped
    | Traded
    | Refused
    | PhaseChanged
    | BalancingStarted
    | SinglePriceSet
    | BookClosed
    | TradeCancelled
)
