"""CSV for programs: commas, decimal points, UTC to the microsecond. Every file streams."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import lru_cache
from itertools import chain

from django.conf import settings

from core.tables.cells import FORMULA_START
from core.tables.writer import encode_csv
from core.venues import Market, Venue
from trading.choices import Account, Side

MEDIA_TYPE = "text/csv; charset=utf-8"
ROWS_AT_A_TIME = 5000
FLAGS = {True: "true", False: "false"}
SIDES: dict[str, str] = {Side.BUY: "BUYI", Side.SELL: "SELL"}
CAPACITIES: dict[str, str] = {Account.OWN: "DEAL", Account.CLIENT: "AOTC"}

Row = Sequence[object]


def csv_chunks(columns: Row, rows: Iterable[Row]) -> Iterator[bytes]:
    return encode_csv(chain([columns], rows))


@lru_cache(maxsize=1024)
def utc(moment: datetime | None) -> str:
    return f"{moment.astimezone(UTC).isoformat(timespec='microseconds')[:-6]}Z" if moment else ""


def text(typed: str) -> str:
    """A member's own words, which stay text if somebody opens the file in a spreadsheet."""
    return f"'{typed}" if FORMULA_START.match(typed) else typed


def mic(market: str) -> str:
    return settings.MIC_OTF if Market(market).venue == Venue.OTF else settings.MIC_RIF
