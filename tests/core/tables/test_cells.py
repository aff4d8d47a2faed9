from datetime import UTC, date, datetime, time
from decimal import Decimal

import pytest

from core.tables import (
    Boolean,
    Choice,
    Column,
    Date,
    Integer,
    Moment,
    Number,
    TableError,
    Text,
    Time,
    read_table,
)


def read(kind, *cells, delimiter=","):
    text = "".join(f'"{cell}"{delimiter}x\n' for cell in ("value", *cells))
    return [row["value"] for row in read_table(text.encode(), [Column("value", kind)])]


@pytest.mark.parametrize(
    "text", ["1234.5", "1234,50", "1 234,50", "1\xa0234.5", "1.234,50", "1,234.50", "1 234,50 zł"]
)
def test_numbers_are_read_as_people_write_them(text):
    assert read(Number(places=2), text, f"−{text}") == [Decimal("1234.50"), Decimal("-1234.50")]


def test_an_accountants_minus_is_read():
    assert read(Number(places=2), "(1 234,50)", "1.234,50- zł") == [Decimal("-1234.50")] * 2


def test_a_short_text_is_one_line_with_no_control_character():
    assert read(Text(20), "Anna\r\nNowak\tII") == ["Anna Nowak II"]
    with pytest.raises(TableError, match="control character"):
        read(Text(), "\x1b[32mAnna")


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-01", "1.03.2027", "01-03-2027", "2027/03/01", "20270301", "01.03.2027 r."),
        *(
            "1 marca 2027",
            "1 III 2027",
            "01-Mar-2027",
            "March 1, 2027",
            "2027-03-01 00:00",
            "46447",
        ),
    ],
)
def test_dates_are_read_as_people_write_them(text):
    assert read(Date(), text) == [date(2027, 3, 1)]


@pytest.mark.parametrize(
    ("kind", "cells", "first"),
    [
        (Number(), ["1,234", "0,5"], Decimal("1.234")),
        (Number(), ["1,234", "0.5"], Decimal(1234)),
        (Integer(), ["1.000", "2.000.000"], 1000),
        (Date(), ["01/02/2027", "13/02/2027"], date(2027, 2, 1)),
        (Date(), ["01/02/2027", "02/13/2027"], date(2027, 1, 2)),
    ],
)
def test_an_ambiguous_value_is_settled_by_its_column_or_refused(kind, cells, first):
    assert read(kind, *cells)[0] == first
    with pytest.raises(TableError, match="is ambiguous"):
        read(kind, cells[0])


def test_scientific_notation_is_read_when_it_keeps_every_digit():
    assert read(Number(places=2), "5.3125E+02") == [Decimal("531.25")]


def test_a_column_that_mixes_decimal_marks_settles_nothing():
    with pytest.raises(TableError, match="“1,234” is ambiguous"):
        read(Number(), "1,234", "0,5", "0.5")


def test_a_time_in_the_repeated_hour_needs_its_offset():
    assert read(Moment(), "2027-10-31T02:30+01:00", "31.10.2027 12:00") == [
        datetime(2027, 10, 31, 1, 30, tzinfo=UTC),
        datetime(2027, 10, 31, 11, tzinfo=UTC),
    ]
    with pytest.raises(TableError, match="the clocks change"):
        read(Moment(), "2027-10-31 02:30")


def test_times_choices_and_booleans():
    assert read(Time(), "9:05", "1:00:02.5 PM") == [time(9, 5), time(13, 0, 2, 500000)]
    assert read(Choice({"sell": ["sprzedaż"]}), "SELL", "Sprzedaz") == ["sell", "sell"]
    assert read(Boolean(), "TAK", "false", "0") == [True, False, False]


@pytest.mark.parametrize(
    ("kind", "cell", "words"),
    [
        (Number(), "NaN", "not a number"),
        (Number(), "1,23457E+11", "lost its last digits"),
        (Number(), "12 34", "not a number"),
        (Number(places=2), "9" * 40, "too large"),
        (Number(places=2), "0.125", "more than 2 decimal places"),
        (Integer(), "1.5", "not a whole number"),
        (Integer(minimum=1), "0", "less than 1"),
        (Integer(maximum=9), "10", "more than 9"),
        (Date(), "29.02.2027", "not a date"),
        (Date(), "01.03.27", "not a date"),
        (Date(), "0001-01-01", "not a date"),
        (Time(), "25:00", "not a time"),
        (Text(max_length=3), "abcd", "longer than 3"),
        (Choice(["buy", "sell"]), "hold", "not one of: buy, sell"),
    ],
)
def test_a_value_of_the_wrong_kind_says_why(kind, cell, words):
    with pytest.raises(TableError, match=words):
        read(kind, cell)
