"""Who pays Polish VAT, and how much."""

import re
from datetime import date
from decimal import Decimal

from stdnum.eu.vat import MEMBER_STATES

from core.calendar import at_warsaw
from core.money import round_to_grosz
from fees.choices import Taxation
from fees.rules import VAT_RATE


def taxation_of(country: str) -> Taxation:
    """A service to a business is supplied where the buyer is seated (VAT Act, art. 28b)."""
    if country == "PL":
        return Taxation.DOMESTIC
    return Taxation.EU if country.lower() in MEMBER_STATES else Taxation.NON_EU


def vat_rate_of(country: str, day: date) -> int | None:
    is_domestic = taxation_of(country) == Taxation.DOMESTIC
    return VAT_RATE.at(None, at_warsaw(day)) if is_domestic else None


def eu_number(country: str, number: str) -> tuple[str, str]:
    """The prefix and the rest of an EU VAT number, however it was written."""
    prefix = "EL" if country == "GR" else country
    return prefix, re.sub(r"[\s.-]", "", number.upper()).removeprefix(prefix)


def vat_on(net: Decimal, rate: int | None) -> Decimal:
    """Reckoned once, on an invoice's net total."""
    return round_to_grosz(net * (rate or 0) / 100)
