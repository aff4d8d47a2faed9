"""Everything that can change a book. An `instrument` of None means the whole market.

Fields marked "looked up" are facts from outside the engine. The matcher reads them when the
command's turn comes and records them in the journal, so a replay needs nothing else.
"""

from dataclasses import dataclass, field
from datetime import date, datetime

from trading.engine.limits import Limits
from trading.engine.orders import Stop
from trading.engine.terms import Override, Term, Terms
from trading.engine.words import Draw, Phase, Reason, Side, Validity


@dataclass(frozen=True, slots=True)
class InAuction:
    """Makes an order a sealed bid, or the offeror's order that fills the bids."""

    number: int
    closes_at: datetime
    is_offer: bool = False


@dataclass(frozen=True, slots=True)
class Enter:
    order: int
    instrument: str
    member: int
    side: Side
    price: int | None
    volume: int
    validity: Validity = Validity.DAY
    until: datetime | None = None
    good_until: date | None = None
    stop: Stop | None = None
    local: bool = False
    market_maker: bool = False
    # Placed for the member by the clearing house or the exchange (RIF 2015 §16.5; OTF §62).
    on_behalf: bool = False
    admitted: bool = True  # looked up
    auction: InAuction | None = None


@dataclass(frozen=True, slots=True)
class Modify:
    """`volume` is the new open volume. What is None stays as it is."""

    order: int
    price: int | None = None
    volume: int | None = None
    admitted: bool = True  # looked up


@dataclass(frozen=True, slots=True)
class Cancel:
    order: int


@dataclass(frozen=True, slots=True)
class Suspend:
    order: int


@dataclass(frozen=True, slots=True)
class Activate:
    order: int
    admitted: bool = True  # looked up


@dataclass(frozen=True, slots=True)
class Kill:
    member: int
    instrument: str | None = None


@dataclass(frozen=True, slots=True)
class Remove:
    """Remove the live orders that match everything given."""

    member: int | None = None
    instrument: str | None = None
    orders: tuple[int, ...] | None = None  # looked up, if the reason is the member's standing
    reason: Reason = Reason.EXCHANGE


@dataclass(frozen=True, slots=True)
class Block:
    member: int
    instrument: str | None = None


@dataclass(frozen=True, slots=True)
class Unblock:
    member: int
    instrument: str | None = None


@dataclass(frozen=True, slots=True)
class SetQuoting:
    """The instruments in which a member is a market maker from now on."""

    member: int
    instruments: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class SetLimits:
    member: int
    limits: Limits


@dataclass(frozen=True, slots=True)
class Listing:
    terms: Terms
    reference: int | None
    suspended: bool = False


@dataclass(frozen=True, slots=True)
class List:
    """Add a book, or renew its terms and reference price. It trades at once in an open market."""

    instrument: str
    listing: Listing | None = None  # looked up; None if the instrument does not trade that day


@dataclass(frozen=True, slots=True)
class Delist:
    instrument: str


@dataclass(frozen=True, slots=True)
class Open:
    day: date
    fixing: bool = False
    listings: dict[str, Listing] = field(default_factory=dict)  # looked up


@dataclass(frozen=True, slots=True)
class Close:
    """`draw` serves the books that are in a closing fixing."""

    draw: Draw


@dataclass(frozen=True, slots=True)
class StartCall:
    """Stop continuous trading and collect orders for a balancing or a closing fixing."""

    phase: Phase
    instrument: str | None = None


@dataclass(frozen=True, slots=True)
class Uncross:
    """End a book's balancing or fixing at its single price, or all the market's fixings.

    `widen_to_bp` is the dynamic band until the close; `any_price` waives it for this price alone.
    """

    draw: Draw
    instrument: str | None = None
    widen_to_bp: int | None = None
    any_price: bool = False


@dataclass(frozen=True, slots=True)
class Halt:
    cause: str
    instrument: str | None = None
    until: datetime | None = None


@dataclass(frozen=True, slots=True)
class Resume:
    cause: str
    instrument: str | None = None
    balancing: bool = False


@dataclass(frozen=True, slots=True)
class ChangeTerm:
    """With no override, the rulebook's value returns."""

    term: Term
    override: Override | None = None
    instrument: str | None = None


@dataclass(frozen=True, slots=True)
class Announce:
    """Set the dynamic band's reference until the next trade (SZO §38.1)."""

    instrument: str
    price: int


@dataclass(frozen=True, slots=True)
class StandingTrade:
    number: int
    instrument: str
    day: date
    buyer: int
    seller: int
    price: int
    volume: int


@dataclass(frozen=True, slots=True)
class CancelTrades:
    numbers: tuple[int, ...]
    standing: tuple[StandingTrade, ...] = ()  # looked up: those of `numbers` that still stand
    last_prices: dict[str, int] = field(default_factory=dict)  # looked up: of the other trades


@dataclass(frozen=True, slots=True)
class EndAuction:
    """End the bids that are left."""

    auction: int


@dataclass(frozen=True, slots=True)
class Tick:
    """Only lets time pass, so that what has run out ends in a quiet market too."""


OrderCommand = Enter | Modify | Cancel | Suspend | Activate
Command = (
    OrderCommand
    | Kill
    | Remove
    | Block
    | Unblock
    | SetQuoting
    | SetLimits
    | List
    | Delist
    | Open
    | Close
    | StartCall
    | Uncross
    | Halt
    | Resume
    | ChangeTerm
    | Announce
    | CancelTrades
    | EndAuction
    | Tick
)
