"""A member's transaction report: its own side of each trade, with the people behind it."""

from collections.abc import Iterator
from heapq import merge
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from core.models import Company
from oversight.formats.writing import CAPACITIES, FLAGS, ROWS_AT_A_TIME, SIDES, Row, mic, text, utc
from oversight.long_codes import MARK_FIELDS, NOBODY, Coding, Marks
from trading.choices import Side
from trading.models import Trade

COLUMNS = [
    "report_status", "transaction_reference_number", "transaction_identification_code",
    "executing_entity", "buy_sell_indicator", "counterparty", "client_identification_code",
    "investment_decision_within_firm", "execution_within_firm", "client_first_name",
    "client_surname", "client_date_of_birth", "trading_date_and_time", "trading_capacity",
    "quantity", "price", "price_currency", "venue", "instrument", "order_identification_code",
    "hedging",
]  # fmt: skip


def rows(trades: QuerySet[Trade], market: str, company: Company, coding: Coding) -> Iterator[Row]:
    """The counterparty is the clearing house: the other member is never named."""
    sides = _side(trades.filter(buyer=company), Side.BUY)
    both = merge(sides, _side(trades.filter(seller=company), Side.SELL), key=lambda row: row[1])
    for side, _serial, number, at, cancelled_at, code, price, volume, order, account, *own in both:
        marks = coding.corrections.get(order) or Marks.as_entered(*own)
        client = coding.long_codes.get(marks.client, NOBODY)
        details = (
            f"{number}-{SIDES[side]}",
            number,
            company.lei,
            SIDES[side],
            settings.CLEARING_HOUSE_LEI,
            *map(text, (*coding.identify(marks), client.first_name, client.surname)),
            client.birth_date,
            utc(at),
            CAPACITIES[account],
            volume,
            price,
            "PLN",
            mic(market),
            code,
            order,
            FLAGS[marks.hedging],
        )
        yield ("NEWT", *details)
        if cancelled_at:
            yield ("CANC", *details)


def _side(trades: QuerySet[Trade], side: Side) -> Iterator[tuple[Any, ...]]:
    own = ("id", "account", *MARK_FIELDS)
    found = trades.order_by("serial").values_list(
        "serial", "number", "concluded_at", "cancelled_at", "instrument__code", "price", "volume",
        *(f"{side}_order__{name}" for name in own),
    )  # fmt: skip
    return ((side, *row) for row in found.iterator(ROWS_AT_A_TIME))
