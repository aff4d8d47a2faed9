"""Finds the declared columns in a file and reads every row, or refuses the whole file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from core.tables import limits
from core.tables.cells import BROKEN_FORMULA, INVISIBLE, Cell, Evidence, Kind, Number, Text, fold
from core.tables.errors import CellError, Problem, TableError
from core.tables.sources import DELIMITERS, Line, Source, csv_lines, decode_text, read_bytes
from core.tables.workbooks import is_workbook, read_sheets

UNIT_IN_HEADING = re.compile(r"\s*[(\[][^()\[\]]*[)\]]\W*$")
TOTALS = frozenset({"suma", "razem", "ogolem", "lacznie", "total", "sum"})


@dataclass(frozen=True)
class Column:
    """`blank` lets a cell be empty, and `optional` also lets the whole column be absent.

    Either way the row holds `default`.
    """

    name: str
    kind: Kind = field(default_factory=Text)
    _: KW_ONLY
    aliases: Sequence[str] = ()
    blank: bool = False
    optional: bool = False
    default: Any = None


class Row(dict[str, Any]):
    """Values by column name. `sheet` is empty unless the workbook has several."""

    __slots__ = ("number", "sheet")
    number: int
    sheet: str


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    # What was left unread, for the person who sent the file.
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    headings: dict[tuple[str, str], str] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def reject(self, row: Row, column: str, message: str) -> None:
        """Note a fault that only the importer can see. `column` may be empty."""
        heading = self.headings.get((row.sheet, column), column)
        self.problems.append(Problem(str(message), row.number, heading, row.sheet))

    def raise_if_rejected(self) -> None:
        if self.problems:
            raise TableError.of(self.problems)


@dataclass
class Header:
    number: int = 0
    cells: Sequence[Cell] = ()
    # The places of each declared column that the row names.
    places: dict[str, list[int]] = field(default_factory=dict)

    def missing(self, columns: Sequence[Column]) -> list[Column]:
        return [each for each in columns if not each.optional and each.name not in self.places]


def read_table(source: Source, columns: Sequence[Column]) -> Table:
    """Read a CSV file, or every visible sheet of a workbook that has these columns."""
    content = read_bytes(source)
    table = Table()
    if is_workbook(content):
        _read_workbook(table, content, columns)
    else:
        _read_csv(table, decode_text(content), columns)
    table.raise_if_rejected()
    if not table.rows:
        raise TableError("empty_file", _("The file has a header but no rows."))
    return table


def _read_csv(table: Table, text: str, columns: Sequence[Column]) -> None:
    headers = {mark: _find_header(csv_lines(text, mark), columns) for mark in DELIMITERS}
    delimiter = max(headers, key=lambda mark: len(headers[mark].places))
    _require_columns(headers[delimiter], columns)
    _read_rows(table, csv_lines(text, delimiter), headers[delimiter], columns, "", delimiter)


def _read_workbook(table: Table, content: bytes, columns: Sequence[Column]) -> None:
    sheets = read_sheets(content)
    headers = {name: _find_header(lines, columns) for name, lines in sheets.items()}
    best = max(headers.values(), key=lambda header: len(header.places), default=Header())
    _require_columns(best, columns)
    for name, header in headers.items():
        # A sheet with most of the columns is data with a fault, and must not be passed over.
        if header.missing(columns) and len(header.places) <= len(best.places) // 2:
            if sheets[name]:
                note = _("The sheet “%(sheet)s” was not read: it has other columns.")
                table.notes.append(note % {"sheet": name})
            continue
        _require_columns(header, columns, name)
        _read_rows(table, sheets[name], header, columns, name if len(sheets) > 1 else "", "")


def _find_header(lines: Iterable[Line], columns: Sequence[Column]) -> Header:
    """The first of the top rows that names the most columns."""
    names = {fold(name): each.name for each in columns for name in (each.name, *each.aliases)}
    best = Header()
    with suppress(TableError):  # quotes look misplaced under the wrong delimiter
        for number, cells in islice(lines, limits.MAX_ROWS_ABOVE_HEADER + 1):
            header = Header(number, cells)
            for place, cell in enumerate(cells[: limits.MAX_COLUMNS]):
                heading = str(cell)[:200]
                name = names.get(fold(heading)) or names.get(fold(UNIT_IN_HEADING.sub("", heading)))
                if name:
                    header.places.setdefault(name, []).append(place)
            if len(header.places) > len(best.places):
                best = header
    return best


def _require_columns(header: Header, columns: Sequence[Column], sheet: str = "") -> None:
    if missing := header.missing(columns) or ([] if header.places else columns):
        names = "; ".join(" / ".join([each.name, *each.aliases[:1]]) for each in missing)
        message = (
            _("The sheet “%(sheet)s” lacks these columns: %(columns)s.")
            if sheet
            else _("The file lacks these columns: %(columns)s.")
        )
        raise TableError("missing_columns", message % {"sheet": sheet, "columns": names})
    for places in header.places.values():
        if len(places) > 1:
            message = _("These headings name the same column, so keep only one: %(headings)s.")
            headings = ", ".join(str(header.cells[place]) for place in places)
            raise TableError("repeated_column", message % {"headings": headings})


def _read_rows(
    table: Table,
    lines: Iterable[Line],
    header: Header,
    columns: Sequence[Column],
    sheet: str,
    delimiter: str,
) -> None:
    headings = [str(cell).strip() for cell in header.cells]
    if any(headings[limits.MAX_COLUMNS :]):
        raise limits.too_wide()
    places = {name: found[0] for name, found in header.places.items()}
    table.headings |= {(sheet, name): headings[place] for name, place in places.items()}
    if unread := [text for n, text in enumerate(headings) if text and n not in places.values()]:
        table.notes.append(_("Columns not read: %(columns)s.") % {"columns": ", ".join(unread)})

    width = max(place for place, heading in enumerate(headings) if heading) + 1
    rows, records = [], []
    for number, cells in lines:
        if number <= header.number or cells == header.cells or _is_empty(cells):
            continue
        row = Row()
        row.number, row.sheet = number, sheet
        if delimiter and not _is_empty(cells[width:]):
            message = _("The row has more values than the header. Quote any that hold “%(mark)s”.")
            table.reject(row, "", message % {"mark": delimiter})
            continue
        rows.append(row)
        records.append(cells)

    if rows and _is_totals(records[-1] + [""] * width, places, columns):
        records.pop()
        note = _("Row %(row)s holds totals, and was not read.")
        table.notes.append(note % {"row": rows.pop().number})

    values = {
        name: [_trimmed(cells[n]) if n < len(cells) else "" for cells in records]
        for name, n in places.items()
    }
    texts = {name: {c for c in cells if isinstance(c, str)} for name, cells in values.items()}
    numeric = [column.name for column in columns if isinstance(column.kind, Number)]
    numbers = [text for name in numeric for text in texts.get(name, ())]
    for column in columns:
        evidence = Evidence(texts.get(column.name, ()), numbers, delimiter)
        _fill(table, rows, column, values.get(column.name, [""] * len(rows)), evidence)
    table.rows += rows


def _is_totals(cells: list[Cell], places: dict[str, int], columns: Sequence[Column]) -> bool:
    """A word like "Razem" and numbers alone, in a row that could not be data."""
    labels = [each for each in columns if each.name in places and not isinstance(each.kind, Number)]
    filled = [each for each in labels if fold(str(cells[places[each.name]]))]
    if len(filled) != 1 or fold(str(cells[places[filled[0].name]])) not in TOTALS:
        return False
    lacks_a_label = any(not (each.blank or each.optional) for each in labels if each not in filled)
    return lacks_a_label or not isinstance(filled[0].kind, Text)


def _fill(
    table: Table, rows: list[Row], column: Column, cells: list[Cell], evidence: Evidence
) -> None:
    # Values repeat a great deal, so each is parsed once. The type is in the key as True == 1.0.
    parsed: dict[tuple[type, Cell], Any] = {}
    for row, cell in zip(rows, cells, strict=True):
        key = (type(cell), cell)
        try:
            if key not in parsed:
                parsed[key] = _parse(column, cell, evidence)
            row[column.name] = parsed[key]
        except CellError as error:
            table.reject(row, column.name, str(error))
            if len(table.problems) >= limits.MAX_PROBLEMS:
                raise TableError.of(table.problems, is_complete=False) from None


def _parse(column: Column, cell: Cell, evidence: Evidence) -> Any:
    if cell == BROKEN_FORMULA:
        raise CellError(_("The cell's formula gives an error, or has never been calculated."))
    if cell not in column.kind.blanks:
        return column.kind.parse(cell, evidence)
    if column.blank or column.optional:
        return column.default
    raise CellError(_("A value is required."))


def _trimmed(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return (cell if cell.isascii() else cell.translate(INVISIBLE)).strip()


def _is_empty(cells: list[Cell]) -> bool:
    return all(_trimmed(cell) == "" for cell in cells)
