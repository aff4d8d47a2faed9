from datetime import date
from decimal import Decimal

import pytest

from core.models import AuditEntry, Notice
from instruments import selectors, signals
from instruments.models import FixingDay, IndexValue, Instrument
from instruments.services.tge24 import import_hourly_prices
from tests.helpers import SYSTEM, refused
from tests.instruments.factories import listed_instrument

pytestmark = pytest.mark.usefixtures("db", "clock")

DAY = [f"{hour:02}:00" for hour in range(24)]


def hours(day, price="100", clocks=DAY):
    return [f"{day} {clock},{price}" for clock in clocks]


def load(rows, header="date,price", actor=SYSTEM):
    return import_hourly_prices("\n".join([header, *rows]).encode(), actor=actor)


def index():
    return {str(each.day): str(each.value) for each in IndexValue.objects.all()}


def test_tge24_is_the_mean_of_the_hours_rounded_half_up():
    load([*hours("2027-01-11", "0", DAY[2:]), "2027-01-11 00:00,-24", "2027-01-11 01:00,48.12"])
    assert index() == {"2027-01-11": "1.01"}


@pytest.mark.parametrize("repeated", ["02:00", "02:30", "02:00+01:00"])
def test_the_day_that_the_clocks_go_back_needs_25_hours(repeated):
    report = load(hours("2026-10-25"))
    assert index() == {}
    assert str(report.warnings[0]) == "2026-10-25 is incomplete and has no TGe24: 24 of 25 hours."
    load([*hours("2026-10-25"), f"2026-10-25 {repeated},125"])
    assert index() == {"2026-10-25": "101.00"}


def test_the_day_that_the_clocks_go_forward_has_23_hours():
    with refused("invalid_rows"):
        load(hours("2026-03-29"))
    load([*hours("2026-03-29", clocks=DAY[:2] + DAY[3:]), "2026-03-29 02:00,"])
    assert index() == {"2026-03-29": "100.00"}


def test_hours_may_be_numbered():
    load([f"25.10.2026;{hour};{hour},00" for hour in range(1, 26)], "Data;Godzina;Kurs fixingu I")
    assert index() == {"2026-10-25": "13.00"}


def test_a_later_file_completes_a_day_and_a_repeat_changes_nothing():
    report = load([*hours("2027-01-08", clocks=DAY[1:]), *hours("2027-01-11")])
    assert report.facts["incomplete_days"] == [date(2027, 1, day) for day in (8, 9, 10)]
    assert "from 2027-01-09 to 2027-01-10" in str(report.warnings[1])
    assert FixingDay.objects.get(is_complete=False).missing_hours == [1]
    for changed in (1, 0):
        assert load(["2027-01-08 00:00,124"]).facts["days_changed"] == changed
    assert index()["2027-01-08"] == "101.00"
    assert AuditEntry.objects.filter(action="hourly_prices.import").count() == 2


@pytest.mark.parametrize("row", ["2027-01-11 05:00,1", "2027-01-10 05:15,1", "2027-01-14 05:00,1"])
def test_a_repeated_broken_or_future_hour_refuses_the_file(row):
    with refused("invalid_rows") as caught:
        load([*hours("2027-01-11"), row])
    assert caught.value.problems[0].row == 26
    assert not FixingDay.objects.exists()


def test_only_the_markets_staff_import(auditor):
    with refused("forbidden"):
        load(hours("2027-01-11"), actor=auditor)


def test_a_future_settles_at_the_mean_of_its_days_once_all_are_known(heard):
    future, final = listed_instrument("F_TGe24_M-12-26"), heard(signals.final_price_set)
    load([row for day in range(1, 31) for row in hours(f"2026-12-{day:02}")])
    assert list(selectors.awaiting_final_price()) == [future]
    assert selectors.days_without_tge24(future) == [date(2026, 12, 31)]

    report = load(hours("2026-12-31", "200"))
    assert report.facts["final_prices"] == {future.code: Decimal("103.23")}
    assert final == [future.code]
    assert Notice.objects.filter(kind="instrument.final_price", role="clearing").exists()
    with refused("already_settled"):
        load(hours("2026-12-31", "201"))
    assert Instrument.objects.get().final_settlement_price == Decimal("103.23")


def test_tges_hourly_prices_give_the_published_index(shared):
    report = import_hourly_prices(shared / "data/tge-day-ahead-hourly-2016-2024.csv", actor=SYSTEM)
    values = index()
    known = {"2021-08-05": "385.58", "2023-10-29": "252.80", "2023-03-26": "312.24"}
    assert known.items() <= values.items()
    for day in ("2020-10-25", "2024-10-27"):
        assert day not in values
        assert any(str(line).startswith(f"{day} is incomplete") for line in report.warnings)
