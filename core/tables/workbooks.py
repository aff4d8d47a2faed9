"""The sheets of an XLSX workbook, measured before they are loaded."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice, pairwise
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.tables import limits
from core.tables.cells import BROKEN_FORMULA, Cell
from core.tables.errors import TableError
from core.tables.sources import Line, not_a_table

ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"

CELL_START = rb"""<(?:\w+:)?c\s(?=[^<>]*?\br=["']([A-Za-z]+)(\d+)["'])"""
FILLED_CELL = re.compile(CELL_START + rb"[^<>]*(?<!/)>")
# Calamine gives both of these as empty cells, which would pass for a value left out.
ERROR_CELL = re.compile(CELL_START + rb'[^<>]*\bt="e"')
UNCALCULATED_CELL = re.compile(
    CELL_START + rb'(?![^<>]*\bt="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
# A cell may leave out its address, and then follows the one before it.
UNADDRESSED_CELL = re.compile(rb"<(?:\w+:)?c(?:\s(?![^<>]*\br=[\"'])|/?>)")
ANY_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
ROW_START = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\br=["'](\d+))?""")
SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
SHARED_TEXT_USE = re.compile(rb"""\bt=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
DAMAGED = (
    CalamineError,
    DefusedXmlException,
    EOFError,
    LookupError,
    ParseError,
    RuntimeError,
    ValueError,
    zipfile.BadZipFile,
    zlib.error,
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE))


def read_sheets(content: bytes) -> dict[str, list[Line]]:
    """The rows of every visible worksheet, by its name."""
    if content.startswith(OLE_SIGNATURE):
        message = _("The workbook has a password or the old XLS format. Save it as plain XLSX.")
        raise TableError("unreadable_file", message)
    try:
        broken = _inspect(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            sheet.name: _lines(workbook, sheet.name, broken[sheet.name])
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except DAMAGED as error:
        raise not_a_table() from error


def _lines(workbook: CalamineWorkbook, name: str, broken: list[tuple[int, int]]) -> list[Line]:
    rows: list[list[Cell]] = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    for row, column in broken:
        if row <= len(rows) and column <= len(rows[row - 1]):
            rows[row - 1][column - 1] = BROKEN_FORMULA
    return list(enumerate(rows, start=1))


def _inspect(content: bytes) -> dict[str, list[tuple[int, int]]]:
    """Hold the limits, and return the places of each sheet's formulas that have no value.

    Calamine allocates a sheet's whole rectangle, and copies a shared text into every cell that
    uses it, so a tiny file could exhaust the memory.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large_unpacked()
        if archive.testzip():  # also catches a part that is longer than it claims
            raise not_a_table()
        broken = {}
        rows = cells = text_bytes = 0
        text_sizes = _shared_text_sizes(archive)
        for name, path in _sheet_paths(archive):
            xml = archive.read(path)
            height, width = _extent(xml)
            rows, cells = rows + height, cells + height * width
            limits.check_extent(rows, cells)
            text_bytes += sum(text_sizes[int(use[1])] for use in SHARED_TEXT_USE.finditer(xml))
            if text_bytes > limits.MAX_UNPACKED_BYTES:
                raise limits.too_large_unpacked()
            found = ERROR_CELL.findall(xml) if b't="e"' in xml else []
            found += UNCALCULATED_CELL.findall(xml) if b"</f>" in xml else []
            broken[name] = [(int(row), _column(letters)) for letters, row in found]
        return broken


def _sheet_paths(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = [value for key, value in sheet.attrib.items() if key.endswith("}id")]
        target = targets[link[0]]
        yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _shared_text_sizes(archive: zipfile.ZipFile) -> list[int]:
    paths = [path for path in archive.namelist() if path.lower() == "xl/sharedstrings.xml"]
    xml = archive.read(paths[0]) if paths else b""
    starts = [text.start() for text in islice(SHARED_TEXT.finditer(xml), limits.MAX_CELLS + 1)]
    limits.check_extent(0, len(starts))
    return [end - start for start, end in pairwise([*starts, len(xml)])]


def _extent(xml: bytes) -> tuple[int, int]:
    """The rows and columns that a sheet spans, or a little more."""
    limits.check_extent(0, sum(map(xml.count, (b"<c ", b"<c>", b"<c/"))))
    height, width = _addressed_extent(xml)
    if not UNADDRESSED_CELL.search(xml):
        return height, width
    number, starts = 0, []
    for row in ROW_START.finditer(xml):
        number = int(row[1]) if row[1] else number + 1
        height = max(height, number)
        starts.append(row.start())
        limits.check_extent(max(height, len(starts)), 0)
    spans = pairwise([*starts, len(xml)])
    longest = max((len(ANY_CELL.findall(xml, *span)) for span in spans), default=0)
    return height, width + longest


def _addressed_extent(xml: bytes) -> tuple[int, int]:
    columns, rows = set(), set()
    for match in FILLED_CELL.finditer(xml):
        columns.add(match[1])
        rows.add(match[2])
        if len(rows) > limits.MAX_ROWS:
            break
    return max(map(int, rows), default=0), max(map(_column, columns), default=0)


def _column(letters: bytes) -> int:
    return column_index_from_string(letters.decode())
