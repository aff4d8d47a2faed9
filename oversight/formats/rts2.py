"""Post-trade data after Regulation 2017/583 (RTS 2), Annex II."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from core.venues import Market
from oversight.formats.writing import CAPACITIES, FLAGS, ROWS_AT_A_TIME, Row, mic, utc
from trading.models import Trade

COLUMNS = [
    "trading_date_and_time", "instrument_identification_code_type",
    "instrument_identification_code", "price", "venue_of_execution", "price_notation",
    "price_currency", "measurement_unit", "quantity_in_measurement_unit", "quantity",
    "notional_amount", "notional_currency", "type", "venue_of_publication",
    "transaction_identification_code", "transaction_to_be_cleared", "publication_date_and_time",
    "flags",
]  # fmt: skip
PARTY_COLUMNS = [
    "buyer", "buyer_code", "buy_order", "seller", "seller_code", "sell_order", "buy_capacity",
    "sell_capacity", "trading_phase",
]  # fmt: skip
_PARTIES = (
    "buyer__lei", "buyer__code", "buy_order_id", "seller__lei", "seller__code", "sell_order_id",
)  # fmt: skip
_FIELDS = (
    *_PARTIES, "buy_account", "sell_account", "phase", "number", "concluded_at", "cancelled_at",
    "price", "volume", "value", "instrument__code", "instrument__contract_size",
)  # fmt: skip


def rows(trades: QuerySet[Trade], market: str, *, with_parties: bool = False) -> Iterator[Row]:
    """A cancelled trade has two rows: as it was published, and again with the flag CANC."""
    venue, is_allowance = mic(market), market == Market.EUA
    t: Any
    for t in trades.order_by("serial").values_list(*_FIELDS, named=True).iterator(ROWS_AT_A_TIME):
        details = (
            utc(t.concluded_at),
            "OTHR",
            t.instrument__code,
            t.price,
            venue,
            "MONE",
            "PLN",
            "TOCD" if is_allowance else "MWHO",
            t.volume * t.instrument__contract_size,
            t.volume,
            t.value,
            "PLN",
            "EUAE" if is_allowance else "",
            venue,
            t.number,
            FLAGS[True],
        )
        parties: Row = ()
        if with_parties:
            capacities = CAPACITIES[t.buy_account], CAPACITIES[t.sell_account]
            parties = (*t[: len(_PARTIES)], *capacities, t.phase)
        yield (*details, utc(t.concluded_at), "", *parties)
        if t.cancelled_at:
            yield (*details, utc(t.cancelled_at), "CANC", *parties)
