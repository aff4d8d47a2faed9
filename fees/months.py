"""A month is its first day."""

from datetime import date

from dateutil.relativedelta import relativedelta

from core.calendar import today

FORMAT = "%Y-%m"


def this_month() -> date:
    return today().replace(day=1)


def shifted(month: date, count: int) -> date:
    return month + relativedelta(months=count)


def last_day(month: date) -> date:
    return month + relativedelta(day=31)


def name(month: date) -> str:
    return f"{month:{FORMAT}}"


def parse(text: str) -> date:
    return date.fromisoformat(f"{text}-01")
