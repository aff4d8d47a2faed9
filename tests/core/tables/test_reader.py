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


def repacked(content, **parts):
    """The workbook, with the given XML in place of its sheet's rows and its shared texts."""
    wrap = {
        "rows": ("xl/worksheets/sheet1.xml", "<worksheet><sheetData>{}</sheetData></worksheet>"),
        "texts": ("xl/sharedStrings.xml", "<sst>{}</sst>"),
    }
    changed = {wrap[name][0]: wrap[name][1].format(xml) for name, xml in parts.items()}
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for path, part in ({name: old.read(name) for name in old.namelist()} | changed).items():
            new.writestr(path, part)
    return packed.getvalue()


@pytest.fixture
def nothing_is_loaded(monkeypatch):
    monkeypatch.setattr("core.tables.workbooks.CalamineWorkbook", None)


def test_a_long_text_shared_by_many_cells_counts_as_unpacked_size(nothing_is_loaded):
    rows = "".join(f'<row><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(1, 4000))
    content = repacked(workbook(a=SHEET), rows=rows, texts=f"<si><t>{'x' * 30_000}</t></si>")
    assert len(content) < 50_000
    assert "unpacks to more than 100 MB" in str(refusal_of(content))


def test_cells_with_no_address_count_towards_the_limit(nothing_is_loaded):
    cell = "<c><v>1</v></c>"
    rows = f'<row r="1">{cell * 1000}</row><row r="200000">{cell}</row>'
    assert refusal_of(repacked(workbook(a=SHEET), rows=rows)).code == "too_many_cells"


def test_cells_with_no_address_are_read():
    texts = [["day", "name", "price"], ["2027-03-01", ROW["name"], "1234,5"]]
    cells = ["".join(f'<c t="inlineStr"><is><t>{t}</t></is></c>' for t in row) for row in texts]
    content = repacked(workbook(a=SHEET), rows="".join(f"<row>{row}</row>" for row in cells))
    assert read_table(content, COLUMNS).rows == [ROW]


def test_an_endless_upload_is_read_no_further_than_the_limit():
    class Endless:
        def read(self, size):
            assert 0 < size <= limits.MAX_FILE_BYTES + 1
            return b"x" * size

    assert "larger than 20 MB" in str(refusal_of(Endless()))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("SPÓŁKA", "cp1250"), ("Müller Żółć", "cp1250"), ("Київ 电力", "utf-8"), ("Ó", "utf-8")],
)
def test_a_name_keeps_its_letters(name, encoding):
    content = f"day;name;price\n2027-03-01;{name};1".encode(encoding)
    assert read_table(content, COLUMNS).rows[0]["name"] == name


@pytest.mark.parametrize(
    "name", ["Київенерго".encode("cp1251"), "电力公司".encode("gbk"), "Vömé".encode() + b" \xeb"]
)
def test_letters_that_would_be_garbled_are_refused(name):
    assert "Line 2" in str(refusal_of(b"day;name;price\n2027-03-01;" + name + b";1"))


def test_a_last_row_of_totals_is_passed_over_and_reported():
    table = read_table((POLISH + "Razem;;1 234,50").encode(), COLUMNS)
    assert table.rows == [ROW]
    assert table.notes == ["Row 3 holds totals, and was not read."]


def test_a_company_named_total_is_data():
    assert len(read_table((POLISH + "01.03.2027;Total;1").encode(), COLUMNS)) == 2
    assert len(read_table(b"name;price\nA;1\nTotal;2", COLUMNS[1:])) == 2


def test_a_price_may_carry_its_unit():
    assert read_table(POLISH.replace(",50", ",50 zł/MWh").encode(), COLUMNS).rows == [ROW]


def test_a_table_of_too_many_columns_is_refused():
    assert refusal_of("day;name;price" + ";x" * 998 + "\n1").code == "too_many_columns"


def test_checking_stops_at_a_thousand_faults():
    refusal = refusal_of(POLISH + "x;A;1\n" * 1500)
    assert len(refusal.problems) == 1000
    assert "Faults in the file: 1000+." in str(refusal)
