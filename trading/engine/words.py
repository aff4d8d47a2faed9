"""The engine's vocabulary. The values are stored in the journal and shown in the API."""

from enum import StrEnum


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"


class Validity(StrEnum):
    DAY = "day"
    DATE = "date"
    EXPIRY = "expiry"
    TIMED = "timed"
    SESSION = "session"
    FAK = "fak"
    FOK = "fok"


class Trigger(StrEnum):
    """What a stop watches: a trade's price, or the limit of an order resting on one side."""

    LAST_LE = "last_le"
    LAST_GE = "last_ge"
    BUY_LE = "buy_le"
    BUY_GE = "buy_ge"
    SELL_LE = "sell_le"
    SELL_GE = "sell_ge"


class Phase(StrEnum):
    CLOSED = "closed"
    OPENING = "opening"
    CONTINUOUS = "continuous"
    BALANCING = "balancing"
    CLOSING = "closing"
    # Of trades alone: an auction runs beside its book, whatever phase that is in.
    AUCTION = "auction"


class Draw(StrEnum):
    """Which end wins when several single prices are equally good (SZO §32.5)."""

    LOW = "low"
    HIGH = "high"


class State(StrEnum):
    RESTING = "resting"
    LOCAL = "local"
    DORMANT = "dormant"
    SEALED = "sealed"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    DROPPED = "dropped"
    REMOVED = "removed"
    REFUSED = "refused"


class Step(StrEnum):
    """What happened to an order."""

    ENTERED = "entered"
    CHANGED = "changed"
    REDUCED = "reduced"
    SUSPENDED = "suspended"
    ACTIVATED = "activated"
    MET = "met"
    TRIGGERED = "triggered"
    TRADED = "traded"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    DROPPED = "dropped"
    REMOVED = "removed"
    REFUSED = "refused"


class Reason(StrEnum):
    """Why a command was refused, or why an order left the market without its owner asking."""

    NOT_ADMITTED = "not_admitted"
    WRONG_PHASE = "wrong_phase"
    VOLUME_LIMIT = "volume_limit"
    STATIC_BAND = "static_band"
    SELF_TRADE = "self_trade"
    NO_COVER = "no_cover"
    DYNAMIC_BAND = "dynamic_band"
    UNKNOWN_ORDER = "unknown_order"
    WRONG_STATE = "wrong_state"
    UNKNOWN_TRADE = "unknown_trade"
    BALANCING = "balancing"
    KILL = "kill"
    STANDING = "standing"
    EXCHANGE = "exchange"
    DELISTED = "delisted"


IMMEDIATE = frozenset({Validity.FAK, Validity.FOK})
CONTINUOUS_ONLY = IMMEDIATE | {Validity.TIMED}
CALL_PHASES = frozenset({Phase.OPENING, Phase.BALANCING, Phase.CLOSING})
LIVE_STATES = frozenset({State.RESTING, State.LOCAL, State.DORMANT, State.SEALED})

# Every order reads these many times, and Python 3.11 is slow to find a member through its class.
BUY, SELL = Side.BUY, Side.SELL
CLOSED, CONTINUOUS = Phase.CLOSED, Phase.CONTINUOUS
RESTING, LOCAL, DORMANT = State.RESTING, State.LOCAL, State.DORMANT
FILLED, CANCELLED = State.FILLED, State.CANCELLED
ENTERED, TRADED, CANCELLATION = Step.ENTERED, Step.TRADED, Step.CANCELLED
FOK = Validity.FOK
