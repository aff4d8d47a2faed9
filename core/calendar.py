"""Warsaw time, business days, and the reckoning of time limits.

A deadline is the last instant that is still in time, so every limit is checked by `has_passed`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import holidays
from dateutil.relativedelta import relativedelta
from django.apps import apps
from django.utils import timezone

WARSAW = ZoneInfo("Europe/Warsaw")


def warsaw_date(moment: datetime) -> date:
    return moment.astimezone(WARSAW).date()


def today() -> date:
    return warsaw_date(timezone.now())


def at_warsaw(day: date, clock: time = time.min) -> datetime:
    """A Warsaw wall-clock time, in UTC so that arithmetic on it counts real hours."""
    return datetime.combine(day, clock, WARSAW).astimezone(UTC)


def end_of_day(day: date) -> datetime:
    return at_warsaw(day, time.max)


@cache
def public_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("PL", years=year))


@dataclass(frozen=True)
class BusinessDays:
    """Monday to Friday less Polish public holidays, unless an exception says otherwise."""

    exceptions: Mapping[date, bool] = field(default_factory=dict)

    def __contains__(self, day: date) -> bool:
        usually = day.weekday() < 5 and day not in public_holidays(day.year)
        return self.exceptions.get(day, usually)

    def shift(self, day: date, count: int) -> date:
        """The `count`-th business day after `day`, or before it if `count` is negative."""
        step = timedelta(days=1 if count > 0 else -1)
        for _ in range(abs(count)):
            day += step
            while day not in self:
                day += step
        return day

    def on_or_after(self, day: date) -> date:
        return day if day in self else self.shift(day, 1)


def business_days() -> BusinessDays:
    """The calendar with the exceptions that staff have entered."""
    exceptions = apps.get_model("core", "CalendarException").objects
    return BusinessDays(dict(exceptions.values_list("day", "is_business_day")))


def has_passed(deadline: datetime, *, at: datetime | None = None) -> bool:
    return (at or timezone.now()) > deadline


def minutes_after(event: datetime, minutes: int) -> datetime:
    return event.astimezone(UTC) + timedelta(minutes=minutes)


def days_after(event: datetime, days: int) -> datetime:
    """The end of a period in days, which starts on the day after the event."""
    return end_of_day(warsaw_date(event) + timedelta(days=days))


def months_after(event: datetime, months: int) -> datetime:
    """The end of a period in months: the same day number, or the month's last day."""
    return end_of_day(warsaw_date(event) + relativedelta(months=months))


def last_moment_to_act(period_end: datetime) -> datetime:
    """A party's deadline: a period that ends on a day off runs to the next business day."""
    return end_of_day(business_days().on_or_after(warsaw_date(period_end)))
