"""Market data as CSV and XLSX."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from core.errors import Refusal
from core.tables import download
from core.ui.cells import Column, label_of, value_of
from instruments.models import DailyResult
from trading.models import Trade
from trading.selectors.positions import Position

RESULT_FIELDS = [
    "day", "instrument__code", "settlement_price", "settlement_method", "open_price",
    "close_price", "low_price", "high_price", "volume", "value", "trade_count", "open_interest",
]  # fmt: skip
TRADE_FIELDS = [
    "number", "concluded_at", "instrument__code", "price", "volume", "value", "phase",
]  # fmt: skip
# A workbook is made in memory, and anyone may ask for one.
MOST_ROWS = 50_000


def results_table(name: str, results: QuerySet[DailyResult], file_format: str) -> HttpResponseBase:
    return _table(name, results, RESULT_FIELDS, file_format)


def trades_table(name: str, trades: QuerySet[Trade], file_format: str) -> HttpResponseBase:
    """The trades that stand, with neither party."""
    standing = trades.filter(state=Trade.State.CONCLUDED).order_by("id")
    return _table(name, standing, TRADE_FIELDS, file_format)


def positions_table(positions: Iterable[Position], file_format: str) -> HttpResponseBase:
    headings = [_("Member"), _("Instrument"), _("Trading account"), _("Bought"), _("Sold")]
    rows = [(p.member, p.instrument, p.account.label, p.bought, p.sold, p.net) for p in positions]
    return download(_("Positions"), [*headings, _("Net position")], rows, file_format=file_format)


def _table(
    name: str, records: QuerySet[Any], columns: Sequence[Column], file_format: str
) -> HttpResponseBase:
    if records.count() > MOST_ROWS:
        message = _("A download holds at most %(most)s rows. Choose fewer days or one instrument.")
        raise Refusal("too_many_rows", message % {"most": MOST_ROWS})
    headings = [label_of(records.model, column) for column in columns]
    rows = ([value_of(record, column) for column in columns] for record in records.iterator(2000))
    return download(name, headings, rows, file_format=file_format)
