from datetime import date

import pytest

from core.services import resolutions
from instruments.codes import parse_code
from instruments.models import Instrument
from instruments.profiles import delivery_day_at, hours_of, profile
from instruments.services import listing, standards
from tests.helpers import warsaw
from tests.instruments.factories import adopted_standard


def delivered(series):
    return sum(sum(profile(series, day)) for day in series.contract.period.days())


@pytest.mark.parametrize("product", ["BASE", "PEAK5", "OFFPEAK", "GAS_BASE"])
@pytest.mark.parametrize("period", ["M-03-27", "M-10-27", "M-12-26", "W-43-27", "Y-28"])
def test_a_series_hours_add_up_to_its_contract_size(product, period):
    series = Instrument.from_contract(parse_code(f"{product}_{period}"))
    assert delivered(series) == series.contract_size


@pytest.mark.parametrize(
    ("day", "power", "gas"),
    [
        ("2027-03-27", 24, 23),
        ("2027-03-28", 23, 24),
        ("2027-10-30", 24, 25),
        ("2027-10-31", 25, 24),
    ],
)
def test_the_clocks_change_in_saturdays_gas_day_and_sundays_power_day(day, power, gas):
    day = date.fromisoformat(day)
    assert (len(hours_of("rtpe", day)), len(hours_of("rtpg", day))) == (power, gas)


def test_the_gas_day_turns_at_six():
    assert delivery_day_at("rtpg", warsaw("2027-04-01 05:59")) == date(2027, 3, 31)
    assert delivery_day_at("rtpg", warsaw("2027-04-01 06:00")) == date(2027, 4, 1)
    assert delivery_day_at("rtpe", warsaw("2027-04-01 00:00")) == date(2027, 4, 1)


def test_a_series_delivers_by_the_peak_days_that_sized_it(clock, chair, board):
    before, after = date(2027, 3, 10), date(2027, 3, 11)
    standards.set_peak_day(day=before, is_peak_day=False, reason="Święto", actor=chair)
    first_day = date(2027, 2, 1)
    standard = adopted_standard("PEAK5", month=1)
    draft = listing.draft_calendar(standard, first_day=first_day, last_day=first_day, actor=chair)
    resolutions.adopt(draft, actor=board)
    standards.set_peak_day(day=after, is_peak_day=False, reason="Święto", actor=chair)
    series = Instrument.objects.get(code="PEAK5_M-03-27")
    assert (sum(profile(series, before)), sum(profile(series, after))) == (0, 15)
    assert delivered(series) == series.contract_size
