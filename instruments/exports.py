"""Price histories as CSV and XLSX."""

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from core.tables import download
from instruments.models import DailyResult, IndexValue, Instrument


def price_history(
    instrument: Instrument, results: QuerySet[DailyResult], file_format: str
) -> HttpResponseBase:
    """`import_results` reads this table back, in either language."""
    headings = [
        _("Day"),
        _("Instrument"),
        _("Daily settlement price"),
        _("Opening price"),
        _("Closing price"),
        _("Lowest price"),
        _("Highest price"),
        _("Volume") + f" ({instrument.unit})",
        _("Number of contracts"),
        _("Value traded") + " (PLN)",
        _("Number of trades"),
        _("Open interest") + f" ({instrument.unit})",
    ]
    size = instrument.contract_size
    rows = [
        (
            result.day,
            instrument.code,
            result.settlement_price,
            result.open_price,
            result.close_price,
            result.low_price,
            result.high_price,
            result.volume * size,
            result.volume,
            result.value,
            result.trade_count,
            result.open_interest and result.open_interest * size,
        )
        for result in results.filter(instrument=instrument).order_by("day")
    ]
    return download(instrument.code, headings, rows, file_format=file_format)


def index_history(values: QuerySet[IndexValue], file_format: str) -> HttpResponseBase:
    rows = list(values.order_by("day", "index").values_list("day", "index", "value"))
    headings = [_("Day"), _("Index"), _("Value") + " (PLN)"]
    return download(_("indices"), headings, rows, file_format=file_format)
