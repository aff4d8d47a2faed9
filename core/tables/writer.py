"""Tables for people: CSV that Polish Excel opens as it is, and XLSX."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from core.calendar import WARSAW
from core.errors import Refusal
from core.tables.cells import FORMULA_START

FORMATS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
CHUNK_CHARACTERS = 64 * 1024

Rows = Iterable[Sequence[object]]


def download(
    name: str, headings: Sequence[object], rows: Rows, *, file_format: str = "csv"
) -> HttpResponseBase:
    """An attachment named `name` plus the format's extension. CSV streams."""
    if file_format not in FORMATS:
        raise Refusal("unknown_format", _("The format must be csv or xlsx."))
    headings = [str(heading) for heading in headings]
    filename = "".join(c if c.isprintable() and c not in "/\\" else "_" for c in name)
    headers = {
        "Content-Type": FORMATS[file_format],
        "Content-Disposition": content_disposition_header(True, f"{filename}.{file_format}"),
    }
    if file_format == "csv":
        return StreamingHttpResponse(csv_chunks(headings, rows), headers=headers)
    return HttpResponse(write_xlsx(headings, rows), headers=headers)


def write_csv(headings: Sequence[object], rows: Rows) -> bytes:
    """UTF-8 with a byte order mark, semicolons and decimal commas."""
    return b"".join(csv_chunks(headings, rows))


def csv_chunks(headings: Sequence[object], rows: Rows) -> Iterator[bytes]:
    texts = (map(_csv_text, row) for row in chain([headings], rows))
    return encode_csv(texts, delimiter=";", start="\ufeff")


def encode_csv(
    rows: Iterable[Iterable[object]], *, delimiter: str = ",", start: str = ""
) -> Iterator[bytes]:
    """Values as they are, in UTF-8, a chunk at a time."""
    buffer = io.StringIO()
    buffer.write(start)
    writer = csv.writer(buffer, delimiter=delimiter)
    for row in rows:
        writer.writerow(row)
        if buffer.tell() > CHUNK_CHARACTERS:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def _csv_text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return _("yes") if value else _("no")
        case int() | float() | Decimal():
            return f"{Decimal(str(value)):f}".replace(".", ",")
        case datetime():
            return _local(value).isoformat(sep=" ")
    text = _printable(value)
    return f"'{text}" if FORMULA_START.match(text) else text


def write_xlsx(headings: Sequence[object], rows: Rows) -> bytes:
    """One sheet, in which numbers are numbers, dates are dates and text is never a formula."""
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(_("Data"))
    sheet.freeze_panes = "A2"
    header = []
    for place, heading in enumerate(headings, start=1):
        sheet.column_dimensions[get_column_letter(place)].width = max(20, len(str(heading)) + 3)
        header.append(_filled(WriteOnlyCell(sheet), heading))
        header[-1].font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_filled(WriteOnlyCell(sheet), value) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _filled(cell: Cell, value: object) -> Cell:
    match value:
        case Decimal():
            cell.value = value
            places = len(f"{value:f}".partition(".")[2])
            cell.number_format = f"#,##0.{'0' * places}".rstrip(".")
        case datetime():
            local = _local(value)
            cell.value = local.isoformat(sep=" ") if local.tzinfo else local
        case None | int() | float() | date() | time():
            cell.value = value
        case _:
            cell.value = _printable(value)
            cell.data_type = "s"
    return cell


def _local(moment: datetime) -> datetime:
    """Local time, which keeps its offset only in the hour that the clocks repeat."""
    if timezone.is_naive(moment):
        return moment
    local = moment.astimezone(WARSAW)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return local if repeated else local.replace(tzinfo=None)


def _printable(value: object) -> str:
    return ILLEGAL_CHARACTERS_RE.sub(" ", str(value))
