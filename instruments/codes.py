"""Instrument codes: what each one means, and the code of each series. Needs no database."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import lru_cache

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.calendar import at_warsaw
from core.errors import Refusal
from core.venues import Market, Venue
from instruments.delivery import GAS_DAY_START, HOUR, Period, PeriodKind

CENTURY = 2000
SAMPLE_CERTIFICATE_SIZE = 1000


class Product(models.TextChoices):
    """A family of instruments. Its value begins their codes."""

    TGE24 = "F_TGe24", _("TGe24 index future")
    BASE = "BASE", _("Power, base load")
    PEAK = "PEAK5", _("Power, peak load")
    OFFPEAK = "OFFPEAK", _("Power, off-peak load")
    GAS = "GAS_BASE", _("Gas, base load")
    CERTIFICATES = "F-OZE", _("Certificates of origin")
    ALLOWANCES = "C_EUA", _("Emission allowance")

    @property
    def market(self) -> Market:
        return _MARKETS[self]

    @property
    def period_kinds(self) -> list[PeriodKind]:
        return list(_FORMATS[self])


_MARKETS = {
    Product.TGE24: Market.TGE24,
    Product.BASE: Market.RTPE,
    Product.PEAK: Market.RTPE,
    Product.OFFPEAK: Market.RTPE,
    Product.GAS: Market.RTPG,
    Product.CERTIFICATES: Market.RTPM,
    Product.ALLOWANCES: Market.EUA,
}
_FORWARD_FORMATS = {
    PeriodKind.WEEK: "_W-{week:02}-{year:02}",
    PeriodKind.MONTH: "_M-{month:02}-{year:02}",
    PeriodKind.QUARTER: "_Q-{quarter}-{year:02}",
    PeriodKind.YEAR: "_Y-{year:02}",
}
_FORMATS = {
    Product.TGE24: {
        PeriodKind.MONTH: "_M-{month:02}-{year:02}",
        PeriodKind.QUARTER: "_Q-{quarter:02}-{year:02}",
        PeriodKind.YEAR: "_Y-00-{year:02}",
    },
    Product.BASE: _FORWARD_FORMATS,
    Product.PEAK: _FORWARD_FORMATS,
    Product.OFFPEAK: _FORWARD_FORMATS,
    Product.GAS: {**_FORWARD_FORMATS, PeriodKind.SEASON: "_S-{season}-{year:02}"},
    Product.CERTIFICATES: {PeriodKind.MONTH: "_{month:02}-{year:02}"},
    Product.ALLOWANCES: {PeriodKind.SPOT: "-{year:02}"},
}
_NUMBERS = re.compile(r"(?:([0-9]{1,2}|[SW])-)?([0-9]{2})$")


@dataclass(frozen=True)
class Contract:
    """What a code stands for. An allowance is delivered at once, and so has no period."""

    code: str
    product: Product
    period: Period | None

    @property
    def market(self) -> Market:
        return self.product.market

    @property
    def venue(self) -> Venue:
        return self.market.venue

    @property
    def period_kind(self) -> PeriodKind:
        return self.period.kind if self.period else PeriodKind.SPOT

    @property
    def delivery_start(self) -> datetime | None:
        return self._start_of(self.period.first_day) if self.period else None

    @property
    def delivery_end(self) -> datetime | None:
        """The instant at which delivery stops, and the next period's starts."""
        return self._start_of(self.period.day_after) if self.period else None

    @property
    def contract_size(self) -> int:
        return self.size_with({})

    def size_with(self, peak_day_exceptions: Mapping[date, bool]) -> int:
        """The MWh in one contract of 1 MW, or the allowances in one."""
        if self.period is None:
            return 1
        if self.product == Product.CERTIFICATES:
            return SAMPLE_CERTIFICATE_SIZE
        if self.product == Product.PEAK:
            return self.period.peak_hours(peak_day_exceptions)
        length = self._start_of(self.period.day_after) - self._start_of(self.period.first_day)
        if self.product == Product.OFFPEAK:
            return length // HOUR - self.period.peak_hours(peak_day_exceptions)
        return length // HOUR

    def _start_of(self, day: date) -> datetime:
        return at_warsaw(day, GAS_DAY_START if self.product == Product.GAS else time.min)


def contract_for(product: Product, period: Period) -> Contract:
    day = period.first_day
    iso = day.isocalendar()
    suffix = _FORMATS[product][period.kind].format(
        week=iso.week,
        month=day.month,
        quarter=(day.month + 2) // 3,
        season="S" if day.month == 4 else "W",
        year=(iso.year if period.kind == PeriodKind.WEEK else day.year) - CENTURY,
    )
    return Contract(product.value + suffix, product, period)


@lru_cache(maxsize=1024)
def parse_code(code: str) -> Contract:
    """The contract of a code in any letter case. Anything else is refused as `unknown_code`."""
    text = code.strip().upper()
    if numbers := _NUMBERS.search(text):
        number, year = numbers[1] or "", CENTURY + int(numbers[2])
        if text == f"{Product.ALLOWANCES}-{numbers[2]}":
            return Contract(text, Product.ALLOWANCES, None)
        # A code is valid if it is the one that its own period would be given.
        for product in Product:
            for kind in product.period_kinds if text.startswith(product.upper()) else ():
                with suppress(ValueError, KeyError):
                    contract = contract_for(product, Period(kind, _first_day(kind, number, year)))
                    if contract.code.upper() == text:
                        return contract
    message = gettext(
        "“%(code)s” is not an instrument code. Codes look like F_TGe24_M-03-27, BASE_W-14-27, "
        "PEAK5_Q-2-27, OFFPEAK_Y-27, GAS_BASE_S-W-27, F-OZE_11-27 or C_EUA-20."
    )
    raise Refusal("unknown_code", message % {"code": code[:40]})


def _first_day(kind: PeriodKind, number: str, year: int) -> date:
    match kind:
        case PeriodKind.WEEK:
            return date.fromisocalendar(year, int(number), 1)
        case PeriodKind.MONTH:
            return date(year, int(number), 1)
        case PeriodKind.QUARTER:
            return date(year, int(number) * 3 - 2, 1)
        case PeriodKind.SEASON:
            return date(year, {"S": 4, "W": 10}[number], 1)
    return date(year, 1, 1)
