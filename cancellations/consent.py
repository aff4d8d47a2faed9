"""Counting consents (SZO §47; RIF 2021 §54; OTF §90.3). Nothing here reads the database."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal

from trading.models import Trade


@dataclass(frozen=True)
class Share:
    """How much has consented, how much must, and how much there is."""

    given: int
    needed: int
    total: int

    @property
    def is_met(self) -> bool:
        return self.given >= self.needed


@dataclass(frozen=True)
class Count:
    other_side: Share
    members: Share
    volume: Share
    single_price: Share


def volumes_by_member(trades: Iterable[Trade]) -> Counter[int]:
    """Each trade counts for its buyer and for its seller, so the sum is twice the volume."""
    volumes: Counter[int] = Counter()
    for trade in trades:
        volumes[trade.buyer_id] += trade.volume
        volumes[trade.seller_id] += trade.volume
    return volumes


def other_side(trades: Iterable[Trade], *, applicant: int, order: int) -> set[int]:
    """Everyone whom the erroneous order met, also in a trade that the request left unnamed."""
    fills = (trade for trade in trades if order in (trade.buy_order_id, trade.sell_order_id))
    return set(volumes_by_member(fills)) - {applicant}


def count(
    trades: Collection[Trade],
    *,
    applicant: int,
    order: int,
    consenting: Collection[int],
    percent: Decimal,
) -> Count:
    """Ruling: the applicant counts as consenting."""
    agreed = {applicant, *consenting}
    volumes = volumes_by_member(trades)
    direct = other_side(trades, applicant=applicant, order=order)
    in_call = set(volumes_by_member(trade for trade in trades if trade.single_price_id))
    needed_volume = (volumes.total() * percent / 100).to_integral_value("ROUND_CEILING")
    return Count(
        other_side=Share(len(direct & agreed), len(direct), len(direct)),
        members=Share(len(volumes.keys() & agreed), len(volumes) // 2 + 1, len(volumes)),
        volume=Share(sum(volumes[each] for each in agreed), int(needed_volume), volumes.total()),
        single_price=Share(len(in_call & agreed), len(in_call), len(in_call)),
    )
