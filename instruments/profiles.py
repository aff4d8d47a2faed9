"""The hours of a delivery day, and those of them in which a contract delivers its 1 MW."""

from collections.abc import Mapping
from datetime import date, datetime, time, timedelta

from core.calendar import WARSAW, BusinessDays, at_warsaw
from core.venues import Market
from instruments.codes import Product
from instruments.delivery import GAS_DAY_START, HOUR, PEAK_DAY_EXCEPTIONS, PEAK_HOURS_A_DAY
from instruments.models import Instrument

# The markets with physical delivery, and when their delivery day begins.
DAY_STARTS: Mapping[str, time] = {Market.RTPE: time.min, Market.RTPG: GAS_DAY_START}
PEAK_HOURS = range(7, 7 + PEAK_HOURS_A_DAY)


def delivery_day_at(market: str, moment: datetime) -> date:
    """Until 06:00, gas is still delivered under the previous day's date."""
    local = moment.astimezone(WARSAW)
    return local.date() - timedelta(days=local.time() < DAY_STARTS[market])


def hours_of(market: str, day: date) -> list[datetime]:
    """When each of the day's 23, 24 or 25 hours starts, in UTC."""
    start, end = (at_warsaw(day + timedelta(days=n), DAY_STARTS[market]) for n in (0, 1))
    return [start + n * HOUR for n in range((end - start) // HOUR)]


def profile(series: Instrument, day: date) -> list[bool]:
    """For each hour of a day within the series' period, whether the series delivers in it."""
    hours = hours_of(series.market, day)
    if series.product not in (Product.PEAK, Product.OFFPEAK):
        return [True] * len(hours)
    is_peak_day = day in _peak_days(series)
    in_peak = [is_peak_day and hour.astimezone(WARSAW).hour in PEAK_HOURS for hour in hours]
    return [each == (series.product == Product.PEAK) for each in in_peak]


def _peak_days(series: Instrument) -> BusinessDays:
    """As they stood when the series was sized, so that its hours add up to its size."""
    listed = series.calendar.resolution.terms.get("peak_days", {}) if series.calendar else {}
    exceptions = {date.fromisoformat(day): is_peak for day, is_peak in listed.items()}
    return BusinessDays({**PEAK_DAY_EXCEPTIONS, **exceptions})
