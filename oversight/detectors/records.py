"""What the detectors read and return. Prices are in grosz, and volumes in contracts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple


class Pattern(StrEnum):
    SELF_TRADE = "self_trade"
    ROUND_TRIP = "round_trip"
    PULLED_ORDER = "pulled_order"
    CLOSING_PRICE = "closing_price"
    RATIO = "ratio"


class Deal(NamedTuple):
    id: int
    at: datetime
    price: int
    volume: int
    buyer: int
    seller: int
    # The side of the incoming order; a single price has none.
    aggressor: str = ""
    # None for the member's own account, else the client's short code, which may be empty.
    buy_client: str | None = None
    sell_client: str | None = None
    counts_for_settlement: bool = True


class OrderStep(NamedTuple):
    """An order just after one step of its life. `step` is one of the engine's words."""

    order: int
    at: datetime
    member: int
    side: str
    step: str
    is_resting: bool
    price: int | None
    open_volume: int
    deal: int | None = None
    # The exchange or the kill function took the step, and not the broker.
    is_forced: bool = False


class Pull(NamedTuple):
    """Volume that a member took off the market, with the deal that came just before."""

    order: int
    side: str
    price: int
    volume: int
    placed_at: datetime
    pulled_at: datetime
    deal: int


@dataclass(frozen=True)
class Tape:
    """One instrument's session, in the market's order."""

    deals: Sequence[Deal]
    steps: Sequence[OrderStep] = ()
    # None while the session is open.
    closed_at: datetime | None = None
    # What the settlement price would have been with no trade.
    idle_price: int | None = None


class Ratios(NamedTuple):
    """A member's order-to-trade ratios in one instrument's session, with their maxima."""

    member: int
    at: datetime
    by_number: Decimal
    by_volume: Decimal
    max_by_number: int | None
    max_by_volume: int | None


@dataclass(frozen=True)
class Limits:
    self_trade_volume: int
    round_trip_minutes: int
    round_trip_price_percent: Decimal
    round_trip_count: int
    round_trip_share_percent: Decimal
    pull_seconds: int
    pull_size_multiple: int
    pull_distance_percent: Decimal
    pull_depth_percent: Decimal
    close_minutes: int
    close_move_percent: Decimal
    ratio_excess_percent: Decimal


@dataclass(frozen=True)
class Finding:
    """All that one member, or one pair, did of one pattern in a session."""

    pattern: Pattern
    members: tuple[int, ...]
    at: datetime
    figures: Mapping[str, int | Decimal | None]
    deals: Sequence[Deal] = ()
    pulls: Sequence[Pull] = ()


def percent(part: int | Decimal, whole: int | Decimal) -> Decimal:
    return 100 * Decimal(part) / whole


def is_near(price: int, other: int, most_percent: Decimal) -> bool:
    return 100 * abs(price - other) <= most_percent * other


def rounded(value: Decimal) -> Decimal:
    return value.quantize(Decimal("0.01"), "ROUND_HALF_UP")
