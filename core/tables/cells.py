"""The kinds of value that a column holds, read as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from core.tables.errors import CellError

Cell = int | float | str | bool | time | date | datetime | timedelta

BROKEN_FORMULA = "#VALUE!"
INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\xad"))
# The writer puts an apostrophe before what a spreadsheet would run; the reader takes it off.
FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
QUOTED_FORMULA = re.compile(r'="([^"]*)"')
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
LINE_BREAK = re.compile(r"[\t-\r]+")

# As accounting programs write a negative amount: (99,50) or 99,50-.
ACCOUNTING_MINUS = re.compile(r"^\((\d[\d.,]*)\)$|^(\d[\d.,]*)-$")
CURRENCY = re.compile(r"^(?:PLN|zł)\s*|\s*(?:PLN|zł)(?:/MWh)?$", re.IGNORECASE)
SPACE_IN_NUMBER = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
DECIMAL_POINT = re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)", re.ASCII)
DECIMAL_COMMA = re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)", re.ASCII)
SCIENTIFIC = re.compile(r"[+-]?\d(?:[.,]\d+)?[eE][+-]?\d\d?", re.ASCII)
LARGEST_NUMBER = Decimal(10) ** 15


def fold(text: str) -> str:
    """Letters and digits alone, with no case or accents: how headings and choices compare."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return "".join(letter for letter in letters if letter.isalnum())


def shown(cell: Cell) -> str:
    """A value short enough to quote in a message."""
    text = str(cell)
    return text if len(text) <= 40 else f"{text[:39]}…"


@dataclass(frozen=True)
class Evidence:
    """What the rest of the file says about a value that could be read in two ways."""

    column: Iterable[str] = ()
    numbers: Iterable[str] = ()
    delimiter: str = ""

    @cached_property
    def decimal_mark(self) -> str:
        for values in (self.column, self.numbers):
            readings = map(_readings, values)
            marks = {mark for reading in readings if len(reading) == 1 for mark in reading}
            if marks:
                return marks.pop() if len(marks) == 1 else ""
        return ""

    @cached_property
    def day_first(self) -> bool | None:
        pairs = [re.match(r"(\d\d?)/(\d\d?)/", value) for value in self.column]
        day_first = any(pair and int(pair[1]) > 12 for pair in pairs)
        month_first = any(pair and int(pair[2]) > 12 for pair in pairs)
        return None if day_first == month_first else day_first


class Kind:
    """Turns a cell into a value, or raises `CellError` saying why not."""

    # What published tables put in place of a value.
    blanks = frozenset({"", "-", "–", "—"})

    def parse(self, cell: Cell, evidence: Evidence) -> Any:
        raise NotImplementedError


@dataclass(frozen=True)
class Text(Kind):
    """With a `max_length` it is one line: tabs and line breaks in it become spaces."""

    max_length: int | None = None
    blanks = frozenset({""})

    def parse(self, cell: Cell, evidence: Evidence) -> str:
        if isinstance(cell, float):  # a spreadsheet keeps 123 as 123.0
            text = f"{cell:.15g}"
        else:
            text = unicodedata.normalize("NFC", str(cell)).replace("\xa0", " ")
        if text.startswith("'") and FORMULA_START.match(text):
            text = text[1:]
        elif quoted := QUOTED_FORMULA.fullmatch(text):
            text = quoted[1]
        if self.max_length is not None:
            text = LINE_BREAK.sub(" ", text)
        if CONTROL_CHARACTER.search(text):
            raise CellError(_("The text holds a control character."))
        if self.max_length is not None and len(text) > self.max_length:
            message = _("“%(value)s” is longer than %(limit)s characters.")
            raise CellError(message % {"value": shown(text), "limit": self.max_length})
        return text


class Choice(Kind):
    """One of some values, each known by itself and by its aliases: `{"buy": ["kupno"]}`."""

    def __init__(self, choices: Mapping[Any, Iterable[str]] | Iterable[str]) -> None:
        aliases = choices if isinstance(choices, Mapping) else dict.fromkeys(choices, ())
        self.names = [str(value) for value in aliases]
        self.values = {
            fold(str(name)): value for value, names in aliases.items() for name in (value, *names)
        }

    def parse(self, cell: Cell, evidence: Evidence) -> Any:
        try:
            return self.values[fold(Text().parse(cell, evidence))]
        except KeyError:
            message = _("“%(value)s” is not one of: %(choices)s.")
            details = {"value": shown(cell), "choices": ", ".join(self.names)}
            raise CellError(message % details) from None


class Boolean(Choice):
    def __init__(self) -> None:
        yes, no = ["yes", "y", "tak", "t", "prawda", "1", "x"], ["no", "n", "nie", "fałsz", "0"]
        super().__init__({True: yes, False: no})
        self.names = ["tak", "nie", "yes", "no"]


@dataclass(frozen=True)
class Number(Kind):
    """A `Decimal`. More decimal places than `places` are refused, never rounded."""

    places: int | None = None
    minimum: Decimal | int | None = None
    maximum: Decimal | int | None = None

    def parse(self, cell: Cell, evidence: Evidence) -> Any:
        if isinstance(cell, str):
            value = self._from_text(cell, evidence)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = Decimal(f"{cell:.15g}")  # a spreadsheet's own precision, less binary noise
        else:
            raise _not_a_number(cell)
        if not value.is_finite() or abs(value) >= LARGEST_NUMBER:
            raise CellError(_("“%(value)s” is too large.") % {"value": shown(cell)})
        self._check_range(value)
        if self.places is None:
            return value
        rounded = round(value, self.places)
        if rounded != value:
            message = (
                _("“%(value)s” has more than %(places)s decimal places.")
                if self.places
                else _("“%(value)s” is not a whole number.")
            )
            raise CellError(message % {"value": shown(cell), "places": self.places})
        return rounded

    def _check_range(self, value: Decimal) -> None:
        if self.minimum is not None and value < self.minimum:
            message = _("%(value)s is less than %(limit)s.")
            raise CellError(message % {"value": value, "limit": self.minimum})
        if self.maximum is not None and value > self.maximum:
            message = _("%(value)s is more than %(limit)s.")
            raise CellError(message % {"value": value, "limit": self.maximum})

    def _from_text(self, text: str, evidence: Evidence) -> Decimal:
        if SCIENTIFIC.fullmatch(text):
            return _unabridged(text)
        readings = _readings(text)
        values = set(readings.values())
        if not values:
            raise _not_a_number(text)
        if len(values) == 1:
            return values.pop()
        if evidence.decimal_mark:
            return readings[evidence.decimal_mark]
        # Semicolons between values are there because commas are decimal.
        if evidence.delimiter == ";" and "," in text and (self.places is None or self.places > 2):
            return readings[","]
        message = _(
            "“%(value)s” is ambiguous: the mark may be decimal or may separate thousands. "
            "Write thousands with a space or with no mark."
        )
        raise CellError(message % {"value": text})


@dataclass(frozen=True)
class Integer(Number):
    places: int | None = 0

    def parse(self, cell: Cell, evidence: Evidence) -> int:
        return int(super().parse(cell, evidence))


def _readings(text: str) -> dict[str, Decimal]:
    """The text's value under each decimal mark that fits it."""
    text = SPACE_IN_NUMBER.sub("", CURRENCY.sub("", text)).replace("−", "-").replace("–", "-")
    text = ACCOUNTING_MINUS.sub(r"-\1\2", text)
    readings = {}
    if DECIMAL_POINT.fullmatch(text):
        readings["."] = Decimal(text.replace(",", ""))
    if DECIMAL_COMMA.fullmatch(text):
        readings[","] = Decimal(text.replace(".", "").replace(",", "."))
    return readings


def _unabridged(text: str) -> Decimal:
    """A spreadsheet saves a long number as it shows it, such as 1,23457E+11, losing digits."""
    value = Decimal(text.replace(",", "."))
    if int(value.as_tuple().exponent) > 0:
        message = _("“%(value)s” may have lost its last digits. Write the number in full.")
        raise CellError(message % {"value": shown(text)})
    return value


def _not_a_number(cell: Cell) -> CellError:
    return CellError(_("“%(value)s” is not a number.") % {"value": shown(cell)})
