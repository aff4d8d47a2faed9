"""Dates and times in cells. A time with no offset is the exchange's local time."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta

from django.utils.translation import gettext as _

from core.calendar import WARSAW
from core.tables.cells import Cell, Evidence, Kind, fold, shown
from core.tables.errors import CellError

MONTH_NAMES = (
    "i sty styczen stycznia jan january",
    "ii lut luty lutego feb february",
    "iii mar marzec marca march",
    "iv kwi kwiecien kwietnia apr april",
    "v maj maja may",
    "vi cze czerwiec czerwca jun june",
    "vii lip lipiec lipca jul july",
    "viii sie sierpien sierpnia aug august",
    "ix wrz wrzesien wrzesnia sep sept september",
    "x paz pazdziernik pazdziernika oct october",
    "xi lis listopad listopada nov november",
    "xii gru grudzien grudnia dec december",
)
MONTHS = {name: n for n, names in enumerate(MONTH_NAMES, start=1) for name in names.split()}
DATE_FORMS = [
    re.compile(form)
    for form in (
        r"(?P<day>\d\d?)(?P<mark>[./-])(?P<month>\d\d?)(?P=mark)(?P<year>\d{4})",
        r"(?P<year>\d{4})(?P<sign>[./-])(?P<month>\d\d?)(?P=sign)(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)[\s.-]+(?P<month>[^\W\d]+)[\s.,-]+(?P<year>\d{4})",
        r"(?P<month>[^\W\d]+)\.?\s+(?P<day>\d\d?),?\s+(?P<year>\d{4})",
    )
]
AFTER_DATE = re.compile(r"(?:\s?r\b\.?)?(?:$|T|,?\s+)")
CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?([AP]M)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
# A spreadsheet's count of days shows as a number in a cell that has lost its format.
SERIAL_EPOCH = datetime.combine(date(1899, 12, 30), time())
SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")
YEARS = range(1900, 2200)


class Date(Kind):
    def parse(self, cell: Cell, evidence: Evidence) -> date:
        return WallClock().parse(cell, evidence).date()


class Time(Kind):
    def parse(self, cell: Cell, evidence: Evidence) -> time:
        if isinstance(cell, time):
            return cell
        if isinstance(cell, float) and 0 <= cell < 1:
            cell = timedelta(milliseconds=round(cell * 86_400_000))
        if isinstance(cell, timedelta) and cell.days == 0:
            return (SERIAL_EPOCH + cell).time()
        with suppress(ValueError):
            if isinstance(cell, str) and (clock := _clock(cell)).tzinfo is None:
                return clock
        message = _("“%(value)s” is not a time of day. Write it like 14:30:00.")
        raise CellError(message % {"value": shown(cell)})


class WallClock(Kind):
    """A naive local date and time, for importers that handle the change of clocks themselves.

    `fold` is 1 where an offset in the file puts it in the repeated hour's second run.
    """

    def parse(self, cell: Cell, evidence: Evidence) -> datetime:
        moment = _moment(cell, evidence)
        if moment.tzinfo is None:
            return moment
        return moment.astimezone(WARSAW).replace(tzinfo=None)


class Moment(Kind):
    """An aware `datetime`, in UTC."""

    def parse(self, cell: Cell, evidence: Evidence) -> datetime:
        moment = _moment(cell, evidence)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=WARSAW)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                message = _(
                    "“%(value)s” is ambiguous: the clocks change in that hour. "
                    "Add the offset, +01:00 or +02:00."
                )
                raise CellError(message % {"value": shown(cell)})
        return moment.astimezone(UTC)


def _moment(cell: Cell, evidence: Evidence) -> datetime:
    try:
        if isinstance(cell, datetime):
            moment = cell
        elif isinstance(cell, date):
            moment = datetime.combine(cell, time())
        else:
            moment = _from_text(f"{cell:.15g}" if isinstance(cell, float) else str(cell), evidence)
    except CellError:
        raise
    except (ValueError, KeyError):
        moment = None
    if moment is None or moment.year not in YEARS:
        message = _("“%(value)s” is not a date. Write it like 2027-03-31 or 31.03.2027.")
        raise CellError(message % {"value": shown(cell)})
    return moment


def _from_text(text: str, evidence: Evidence) -> datetime:
    for form in DATE_FORMS:
        if (found := form.match(text)) and (gap := AFTER_DATE.match(text, found.end())):
            rest = text[gap.end() :]
            return datetime.combine(_day(found, evidence), _clock(rest) if rest else time())
    if SERIAL.fullmatch(text):
        return SERIAL_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))
    raise ValueError(text)


def _day(found: re.Match[str], evidence: Evidence) -> date:
    day = int(found["day"])
    month = int(found["month"]) if found["month"].isdigit() else MONTHS[fold(found["month"])]
    # Dots and dashes are Polish, so the day leads. Slashes may be American.
    if found.groupdict().get("mark") == "/" and day != month:
        if evidence.day_first is None:
            message = _(
                "“%(value)s” is ambiguous: the day or the month may come first. "
                "Write it like 2027-03-31 or 31.03.2027."
            )
            raise CellError(message % {"value": found[0]})
        if not evidence.day_first:
            day, month = month, day
    return date(int(found["year"]), month, day)


def _clock(text: str) -> time:
    found = CLOCK.fullmatch(text)
    if not found:
        raise ValueError(text)
    hour, minute, second, fraction, half, offset = found.groups("")
    hours = int(hour)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half.upper() == "PM" else 0)
    offset = "Z" if offset.isalpha() else offset
    return time.fromisoformat(f"{hours:02}:{minute}:{second or '00'}.{fraction or 0}{offset}")
