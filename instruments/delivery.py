"""Delivery periods, and the hours that they hold on the Warsaw clock. Needs no database."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta

from dateutil.relativedelta import relativedelta
from django.db import models
from django.utils.translation import pgettext_lazy

from core.calendar import BusinessDays, at_warsaw

HOUR = timedelta(hours=1)
GAS_DAY_START = time(6)
PEAK_HOURS_A_DAY = 15  # 07:00 to 22:00

# These series were sized before 24 December became a holiday in 2025.
PEAK_DAY_EXCEPTIONS: Mapping[date, bool] = {date(2025, 12, 24): True, date(2026, 12, 24): True}


class PeriodKind(models.TextChoices):
    WEEK = "week", pgettext_lazy("delivery period", "week")
    MONTH = "month", pgettext_lazy("delivery period", "month")
    QUARTER = "quarter", pgettext_lazy("delivery period", "quarter")
    SEASON = "season", pgettext_lazy("delivery period", "season")
    YEAR = "year", pgettext_lazy("delivery period", "year")
    SPOT = "spot", pgettext_lazy("delivery period", "spot")


LENGTHS = {
    PeriodKind.WEEK: relativedelta(weeks=1),
    PeriodKind.MONTH: relativedelta(months=1),
    PeriodKind.QUARTER: relativedelta(months=3),
    PeriodKind.SEASON: relativedelta(months=6),
    PeriodKind.YEAR: relativedelta(years=1),
}


@dataclass(frozen=True)
class Period:
    """An ISO week, a month, a quarter, a gas season (from April or October) or a year."""

    kind: PeriodKind
    first_day: date

    @classmethod
    def containing(cls, kind: PeriodKind, day: date) -> "Period":
        if kind == PeriodKind.WEEK:
            return cls(kind, day - timedelta(days=day.weekday()))
        months_in = {
            PeriodKind.MONTH: 0,
            PeriodKind.QUARTER: (day.month - 1) % 3,
            PeriodKind.SEASON: (day.month - 4) % 6,
            PeriodKind.YEAR: day.month - 1,
        }[kind]
        return cls(kind, day.replace(day=1) - relativedelta(months=months_in))

    @property
    def day_after(self) -> date:
        return self.first_day + LENGTHS[self.kind]

    @property
    def last_day(self) -> date:
        return self.day_after - timedelta(days=1)

    def shifted(self, count: int) -> "Period":
        return Period(self.kind, self.first_day + LENGTHS[self.kind] * count)

    def days(self) -> Iterator[date]:
        for offset in range((self.day_after - self.first_day).days):
            yield self.first_day + timedelta(days=offset)

    def peak_hours(self, exceptions: Mapping[date, bool]) -> int:
        peak_days = BusinessDays({**PEAK_DAY_EXCEPTIONS, **exceptions})
        return PEAK_HOURS_A_DAY * sum(day in peak_days for day in self.days())


def hours_in(day: date) -> int:
    """23, 24 or 25."""
    return (at_warsaw(day + timedelta(days=1)) - at_warsaw(day)) // HOUR
