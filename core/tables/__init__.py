"""Tables in and out: the one reader and the one writer of CSV and XLSX files.

COLUMNS = [
    Column("day", Date(), aliases=["data"]),
    Column("price", Number(places=2), aliases=["cena", "kurs"], blank=True),
]
table = read_table(upload, COLUMNS)  # raises TableError, naming each row and column at fault
for row in table:
    if row["day"] > today:
        table.reject(row, "day", _("The day has not come yet."))
table.raise_if_rejected()

return download("prices", [_("Day"), _("Price")], rows, file_format="xlsx")
"""

from core.tables.cells import Boolean, Choice, Integer, Kind, Number, Text, fold
from core.tables.dates import Date, Moment, Time, WallClock
from core.tables.errors import TableError
from core.tables.reader import Column, Row, Table, read_table
from core.tables.sources import Source, decode_text, read_bytes
from core.tables.writer import FORMATS, download, write_csv, write_xlsx

__all__ = [
    "FORMATS",
    "Boolean",
    "Choice",
    "Column",
    "Date",
    "Integer",
    "Kind",
    "Moment",
    "Number",
    "Row",
    "Source",
    "Table",
    "TableError",
    "Text",
    "Time",
    "WallClock",
    "decode_text",
    "download",
    "fold",
    "read_bytes",
    "read_table",
    "write_csv",
    "write_xlsx",
]
