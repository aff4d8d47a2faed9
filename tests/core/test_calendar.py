from datetime import date, timedelta

import pytest

from core import calendar
from core.models import Notice
from core.services import rulebook
from tests.helpers import api, refused, warsaw


@pytest.mark.parametrize(("year", "day"), [(2024, 24), (2025, 29), (2026, 28)])
def test_christmas_eve_is_a_holiday_from_2025(year, day):
    assert calendar.BusinessDays().shift(date(year, 12, 23), 1) == date(year, 12, day)


def test_business_days_count_backwards_too():
    assert calendar.BusinessDays().shift(date(2027, 1, 11), -4) == date(2027, 1, 4)


def test_a_limit_in_minutes_is_inclusive():
    deadline = calendar.minutes_after(warsaw("2027-01-12 12:00"), 15)

    assert not calendar.has_passed(deadline, at=warsaw("2027-01-12 12:15:00.000"))
    assert calendar.has_passed(deadline, at=warsaw("2027-01-12 12:15:00.001"))


def test_minutes_are_real_minutes_when_the_clocks_change():
    event = warsaw("2027-03-28 01:55").astimezone(calendar.WARSAW)
    assert calendar.minutes_after(event, 15) == warsaw("2027-03-28 03:10")


def test_a_limit_in_days_starts_on_the_next_warsaw_day():
    deadline = calendar.days_after(warsaw("2027-01-01 00:30"), 14)
    assert deadline + timedelta(microseconds=1) == warsaw("2027-01-16 00:00")


def test_a_limit_in_months_ends_on_the_last_day_of_a_shorter_month():
    deadline = calendar.months_after(warsaw("2026-11-30 12:00"), 3)
    assert calendar.warsaw_date(deadline) == date(2027, 2, 28)


def test_a_partys_deadline_follows_the_exceptions_that_staff_enter(clock, chair):
    saturday = calendar.end_of_day(date(2027, 1, 16))
    assert calendar.warsaw_date(calendar.last_moment_to_act(saturday)) == date(2027, 1, 18)

    body = {"day": "2027-01-18", "is_business_day": False, "reason": "Przerwa techniczna"}
    assert api(chair).post("/api/v1/calendar-exceptions/", body).status_code == 201

    assert calendar.warsaw_date(calendar.last_moment_to_act(saturday)) == date(2027, 1, 19)
    assert Notice.objects.get(is_public=True).title == "2027-01-18 is a day off"


def test_only_the_chair_and_the_board_change_the_calendar_and_only_its_future(
    clock, chair, finance
):
    change = {"is_business_day": False, "reason": "x"}
    with refused("forbidden"):
        rulebook.set_calendar_day(day=date(2027, 1, 13), actor=finance, **change)
    with refused("past_day"):
        rulebook.set_calendar_day(day=date(2027, 1, 12), actor=chair, **change)
