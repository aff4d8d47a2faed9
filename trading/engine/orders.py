from dataclasses import dataclass
from datetime import date, datetime

from trading.engine.words import Side, State, Trigger, Validity


@dataclass(frozen=True, slots=True)
class Stop:
    trigger: Trigger
    price: int
    instrument: str


@dataclass(slots=True, eq=False)
class Order:
    id: int
    instrument: str
    member: int
    side: Side
    price: int | None
    open_volume: int
    validity: Validity
    until: datetime | None = None
    good_until: date | None = None
    stop: Stop | None = None
    market_maker: bool = False
    on_behalf: bool = False
    auction: int | None = None
    state: State = State.LOCAL
    stop_met: bool = False
    filled_volume: int = 0
    # The order's place in time: a lower number was accepted earlier.
    priority: int = 0
    priority_at: datetime | None = None
