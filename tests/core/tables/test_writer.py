import io
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from core.errors import Refusal
from core.tables import (
    Boolean,
    Column,
    Date,
    Moment,
    Number,
    download,
    read_table,
    write_csv,
    write_xlsx,
)

COLUMNS = [
    Column("name"),
    Column("amount", Number(), blank=True),
    Column("day", Date()),
    Column("at", Moment()),
    Column("paid", Boolean()),
]
NOON = datetime(2027, 3, 1, 11, tzinfo=UTC)
REPEATED_HOUR = datetime(2027, 10, 31, 1, 30, tzinfo=UTC)


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_what_is_written_reads_back_unchanged(write):
    rows = [
        ['Żółć; "S.A."\nŁódź', Decimal("1.234"), date(2027, 3, 1), NOON, True],
        ["=1+1", Decimal("-5.678"), date(2027, 3, 2), REPEATED_HOUR, False],
        ["007", None, date(2027, 3, 3), NOON, False],
        ['a" ; "b', 7, date(2027, 3, 3), NOON, False],
    ]
    content = write([column.name for column in COLUMNS], rows)
    assert [list(row.values()) for row in read_table(content, COLUMNS)] == rows


def test_csv_is_what_polish_excel_expects_and_runs_no_formula():
    content = write_csv(["a", "b", "c"], [["=A1", Decimal("-1234.50"), NOON]])
    assert content.decode() == "\ufeffa;b;c\r\n'=A1;-1234,50;2027-03-01 12:00:00\r\n"


def test_xlsx_keeps_a_formula_as_text_and_a_number_as_a_number():
    content = write_xlsx(["a", "b"], [["=A1\x07", Decimal("12.50")]])
    text, number = load_workbook(io.BytesIO(content)).active[2]
    assert (text.data_type, text.value) == ("s", "=A1 ")
    assert (number.value, number.number_format) == (12.5, "#,##0.00")


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_a_download_is_an_attachment_with_a_safe_name(file_format):
    rows = ([f"row {number}"] * 9 for number in range(1000))
    response = download("a/b\n", ["name", *"12345678"], rows, file_format=file_format)
    assert response["Content-Disposition"] == f'attachment; filename="a_b_.{file_format}"'
    assert len(read_table(response.getvalue(), COLUMNS[:1])) == 1000


def test_another_format_is_refused():
    with pytest.raises(Refusal, match="csv or xlsx"):
        download("a", ["a"], [], file_format="pdf")
