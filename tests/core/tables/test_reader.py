import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook

from core.tables import Column, Date, Number, TableError, limits, read_table

COLUMNS = [
    Column("day", Date(), aliases=["dzień"]),
    Column("name", aliases=["nazwa firmy"]),
    Column("price", Number(places=2), aliases=["cena"], blank=True),
    Column("note", optional=True, default=""),
]
ROW = {"day": date(2027, 3, 1), "name": "Zażółć gęślą jaźń", "price": Decimal("1234.5"), "note": ""}
POLISH = "Dzień;Nazwa firmy;Cena\r\n01.03.2027;Zażółć gęślą jaźń;1 234,50\r\n"
SHEET = [["day", "name", "price"], [ROW["day"], ROW["name"], 1234.5]]


def workbook(hidden=(), cell=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        if cell:
            sheet[cell] = "x"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def refusal_of(content):
    with pytest.raises(TableError) as refusal:
        read_table(content.encode() if isinstance(content, str) else content, COLUMNS)
    return refusal.value


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso-8859-2"]
)
def test_the_encoding_is_detected(encoding):
    assert read_table(POLISH.encode(encoding), COLUMNS).rows == [ROW]


@pytest.mark.parametrize(
    "text",
    [
        "day,name,price\n2027-03-01,Zażółć gęślą jaźń,1234.50",
        "day\tname\tprice\r2027-03-01\tZażółć gęślą jaźń\t1234,5\r",
        ' "day" , "name" , "price" \n "2027-03-01" , "Zażółć gęślą jaźń" , "1,234.50" \n',
        "sep=;\n" + POLISH,
        "Ceny, marzec 2027;;\n\n" + POLISH + ";;\n\n",
        "CENA [zł/MWh];nazwa_firmy; DZIEN ;\n1234,50;Zażółć gęślą jaźń;2027-03-01;\n",
        POLISH + "Dzień;Nazwa firmy;Cena\r\n",
    ],
)
def test_delimiters_titles_and_the_spelling_of_headings_do_not_matter(text):
    assert read_table(text.encode(), COLUMNS).rows == [ROW]


def test_every_fault_is_named_by_row_and_by_the_files_own_heading():
    refusal = refusal_of("Tytuł\n\n" + POLISH + "31.02.2027;A;1\n01.03.2027;;abc\n")
    places = [(problem.row, problem.column) for problem in refusal.problems]
    assert places == [(5, "Dzień"), (6, "Nazwa firmy"), (6, "Cena")]
    assert "Row 6, column “Cena”: “abc” is not a number." in str(refusal)


def test_a_long_list_of_faults_is_counted_and_cut():
    lines = str(refusal_of(POLISH + "x;A;1\n" * 500)).splitlines()
    assert "500" in lines[0]
    assert len(lines) == 22


def test_an_importer_adds_its_own_faults():
    table = read_table(POLISH.encode(), COLUMNS)
    table.reject(table.rows[0], "name", "Not a member.")
    with pytest.raises(TableError, match="Row 2, column “Nazwa firmy”: Not a member"):
        table.raise_if_rejected()


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        (" \n", "empty_file", "empty"),
        ("day;name;price\n", "empty_file", "no rows"),
        ("day;price\n2027-03-01;1\n", "missing_columns", "name / nazwa firmy"),
        ("day;name;price;cena\n", "repeated_column", "price, cena"),
        ("day,name,price\n2027-03-01,A,12,50\n", "invalid_rows", "more values than the header"),
        ('day,name,price\n2027-03-01,"A,1\n2027-03-02,B,2\n', "invalid_rows", "Row 2: A quotation"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "unreadable_file", "neither CSV nor XLSX"),
        (POLISH.encode() + b"01.03.2027;\xb9;1", "unreadable_file", "Line 3 holds a byte"),
        (b"\xd0\xcf\x11\xe0....", "unreadable_file", "old XLS"),
        (b"PK\x03\x04 cut short", "unreadable_file", "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(content, code, words):
    refusal = refusal_of(content)
    assert refusal.code == code
    assert words in str(refusal)


def test_a_missing_file_is_named(tmp_path):
    assert "absent.csv" in str(refusal_of(tmp_path / "absent.csv"))


def test_an_unknown_column_is_reported():
    table = read_table(b"day;name;price;notte\n2027-03-01;A;1;x\n", COLUMNS)
    assert table.notes == ["Columns not read: notte."]


def test_every_visible_sheet_with_the_columns_is_read():
    content = workbook(cover=[["Prices"]], a=SHEET, b=[[], *SHEET], old=SHEET, hidden=["old"])
    table = read_table(content, COLUMNS)
    assert table.rows == [ROW, ROW]
    assert [(row.sheet, row.number) for row in table] == [("a", 2), ("b", 3)]
    assert "cover" in table.notes[0]


def test_a_sheet_that_lacks_one_column_is_not_passed_over():
    refusal = refusal_of(workbook(a=SHEET, b=[["day", "name", "pirce"], SHEET[1]]))
    assert "The sheet “b” lacks these columns: price / cena" in str(refusal)


@pytest.mark.parametrize("formula", ["#N/A", "=1+1"])
def test_a_formula_with_no_value_does_not_pass_for_an_empty_cell(formula):
    refusal = refusal_of(workbook(a=[*SHEET, [ROW["day"], "A", formula]]))
    assert "Row 3, column “price”: The cell's formula" in str(refusal)


def test_size_and_rows_are_limited(monkeypatch):
    assert refusal_of(b"x" * (limits.MAX_FILE_BYTES + 1)).code == "file_too_large"
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    assert len(read_table(POLISH.encode(), COLUMNS)) == 1
    assert refusal_of(POLISH + "01.03.2027;A;1").code == "too_many_rows"
    assert refusal_of(workbook(a=SHEET, b=SHEET)).code == "too_many_rows"


def test_a_workbook_that_unpacks_to_a_huge_size_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    content = io.BytesIO(workbook(a=SHEET))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * limits.MEGABYTE)
    assert "unpacks to more than 1 MB" in str(refusal_of(content.getvalue()))


def test_one_far_off_cell_is_refused_before_the_sheet_is_loaded():
    assert refusal_of(workbook(a=SHEET, cell="XFD400")).code == "too_many_cells"
