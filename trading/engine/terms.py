"""The numbers that a rulebook or the Board sets for one instrument."""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

BASIS_POINTS = 10_000

Band = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Terms:
    """A band or cap of None does not apply."""

    contract_size: int = 1
    static_bp: int | None = None
    dynamic_bp: int | None = None
    max_volume: int | None = None
    # An order that breaches the dynamic band joins the balancing (SZO §41) or not (OTF §76.4).
    joins_balancing: bool = False
    # Before the open, an order outside the limits turns local (SZO §35.3) or is removed.
    parks_outliers: bool = False
    needs_cover: bool = False
    last_day: date | None = None
    # Binds beside `max_volume`, however that is changed for a time (OTF §70.3).
    discretion_cap: int | None = None


class Term(StrEnum):
    """The terms that can be changed for a time."""

    STATIC = "static_bp"
    DYNAMIC = "dynamic_bp"
    MAX_VOLUME = "max_volume"


@dataclass(frozen=True, slots=True)
class Override:
    """A value in force instead of the rulebook's, until a moment or else until the close."""

    value: int | None
    until: datetime | None = None


def band(reference: int | None, width_bp: int | None) -> Band | None:
    """The lowest and highest price allowed, both rounded inward to the tick (SZO §41)."""
    if reference is None or width_bp is None:
        return None
    reach = abs(reference) * width_bp // BASIS_POINTS
    return reference - reach, reference + reach


def width_to_reach(reference: int, price: int) -> int:
    """The narrowest band around the reference that holds the price, in basis points."""
    return -(-abs(price - reference) * BASIS_POINTS // abs(reference))
