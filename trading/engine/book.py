from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime

from trading.engine.ladder import Ladder
from trading.engine.terms import Band, Override, Term, Terms, band
from trading.engine.words import BUY, CLOSED, CONTINUOUS, SELL, Phase, Side


@dataclass(slots=True)
class Stake:
    """A member's standing trades in one instrument. An amount is contracts times price."""

    position: int = 0
    bought_amount_today: int = 0
    sold_amount_today: int = 0
    sold_volume_today: int = 0


@dataclass(slots=True, eq=False)
class Book:
    """One instrument: its resting orders, its phase and the terms in force."""

    instrument: str
    listed_terms: Terms
    reference: int | None = None
    last_price: int | None = None
    # Announced by the chair; the dynamic band's reference until the next trade (SZO §38.1).
    announced_price: int | None = None
    phase: Phase = CLOSED
    # Why trading is suspended, and until when. It resumes once every cause is gone.
    holds: dict[str, datetime | None] = field(default_factory=dict)
    overrides: dict[Term, Override] = field(default_factory=dict)
    stakes: defaultdict[int, Stake] = field(init=False)
    buys: Ladder = field(init=False)
    sells: Ladder = field(init=False)
    ladders: dict[Side, Ladder] = field(init=False)
    opposite: dict[Side, Ladder] = field(init=False)
    terms: Terms = field(init=False)
    static_band: Band | None = field(init=False)

    def __post_init__(self) -> None:
        buys, sells = self.buys, self.sells = Ladder(BUY), Ladder(SELL)
        self.ladders = {BUY: buys, SELL: sells}
        self.opposite = {BUY: sells, SELL: buys}
        self.stakes = defaultdict(Stake)
        self.refresh_terms()

    def refresh_terms(self) -> None:
        """To be called when the listed terms, the overrides or the reference price change."""

        def in_force(term: Term) -> int | None:
            override = self.overrides.get(term)
            return override.value if override else getattr(self.listed_terms, term)

        caps = (in_force(Term.MAX_VOLUME), self.listed_terms.discretion_cap)
        self.terms = replace(
            self.listed_terms,
            static_bp=in_force(Term.STATIC),
            dynamic_bp=in_force(Term.DYNAMIC),
            max_volume=min((cap for cap in caps if cap is not None), default=None),
        )
        self.static_band = band(self.reference, self.terms.static_bp)

    @property
    def dynamic_reference(self) -> int | None:
        """The last trade, or the announced price before one (SZO §33.2, §34)."""
        if self.announced_price is not None:
            return self.announced_price
        return self.reference if self.last_price is None else self.last_price

    @property
    def dynamic_band(self) -> Band | None:
        return band(self.dynamic_reference, self.terms.dynamic_bp)

    @property
    def is_continuous(self) -> bool:
        return self.phase is CONTINUOUS and not self.holds

    @property
    def takes_orders(self) -> bool:
        return self.phase is not CLOSED and not self.holds

    @property
    def is_crossed(self) -> bool:
        bid, offer = self.buys.best, self.sells.best
        return bid is not None and offer is not None and bid >= offer

    def count_trade(
        self, buyer: int, seller: int, price: int, volume: int, *, today: bool = True
    ) -> None:
        """Add a trade to both members' stakes; a negative volume takes it back."""
        buying, selling = self.stakes[buyer], self.stakes[seller]
        buying.position += volume
        selling.position -= volume
        if today:
            buying.bought_amount_today += price * volume
            selling.sold_amount_today += price * volume
            selling.sold_volume_today += volume
