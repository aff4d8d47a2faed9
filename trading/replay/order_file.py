from datetime import date, time

from django.utils.translation import gettext as _

from core.tables import (
    Choice,
    Column,
    Date,
    Integer,
    Kind,
    Number,
    Row,
    Source,
    Table,
    Time,
    read_table,
)
from core.tables.cells import Cell, Evidence
from core.tables.errors import CellError
from trading.engine.words import Side, Trigger, Validity
from trading.units import MAX_PRICE, MAX_VOLUME, TICK


class TimeOrDate(Kind):
    """A timed order runs until a time of day, and a dated one until a day."""

    def parse(self, cell: Cell, evidence: Evidence) -> time | date:
        try:
            return Time().parse(cell, evidence)
        except CellError as not_a_time:
            try:
                return Date().parse(cell, evidence)
            except CellError:
                raise not_a_time from None


PRICE = Number(places=2, minimum=TICK, maximum=MAX_PRICE)
ACTIONS = {
    "new": ["nowe"],
    "modify": ["zmiana", "modyfikacja"],
    "cancel": ["anulowanie"],
    "suspend": ["zawieszenie"],
    "activate": ["aktywacja"],
    "uncross": [],
}
SIDES = {Side.BUY: ["kupno"], Side.SELL: ["sprzedaż"]}
COLUMNS = [
    Column("time", Time(), aliases=["czas", "godzina"], optional=True),
    Column("action", Choice(ACTIONS), aliases=["akcja", "czynność"]),
    Column("order", aliases=["zlecenie"], optional=True, default=""),
    Column("member", aliases=["członek"], optional=True),
    Column("side", Choice(SIDES), aliases=["strona"], optional=True),
    Column("price", PRICE, aliases=["cena", "limit"], optional=True),
    Column("volume", Integer(minimum=1, maximum=MAX_VOLUME), aliases=["wolumen"], optional=True),
    Column("validity", Choice(Validity), aliases=["ważność"], optional=True, default=Validity.DAY),
    Column("until", TimeOrDate(), aliases=["do"], optional=True),
    Column("trigger", Choice(Trigger), aliases=["warunek"], optional=True),
    Column("trigger_price", PRICE, aliases=["limit warunku"], optional=True),
]


def read_order_file(source: Source) -> Table:
    """Every row of the file, or a `TableError` that names each row and column at fault."""
    table = read_table(source, COLUMNS)
    entered_in: dict[str, int] = {}
    for row in table:
        for column in _required(row):
            if row[column] in (None, ""):
                table.reject(row, column, _("A value is required."))
        if row["action"] == "new":
            _check_new_order(table, row, entered_in.setdefault(row["order"], row.number))
        elif row["action"] == "modify" and row["price"] is None and row["volume"] is None:
            table.reject(row, "", _("Give a new price, a new volume, or both."))
    table.raise_if_rejected()
    return table


def _required(row: Row) -> list[str]:
    if row["action"] != "new":
        return [] if row["action"] == "uncross" else ["order"]
    is_stop = row["trigger"] or row["trigger_price"]
    return ["order", "member", "side", "volume", *(["trigger", "trigger_price"] if is_stop else [])]


def _check_new_order(table: Table, row: Row, first_row: int) -> None:
    if row["order"] and first_row != row.number:
        message = _("An order of this name was already entered in row %(row)s.")
        table.reject(row, "order", message % {"row": first_row})
    if row["validity"] is Validity.TIMED and not isinstance(row["until"], time):
        table.reject(row, "until", _("A timed order needs the time of day at which it ends."))
