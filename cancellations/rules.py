"""The rulebooks' numbers for cancelling trades, and the fees that follow from them."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.money import round_to_grosz
from core.rules import Parameter, Rule
from core.venues import Venue

FUTURES, ALLOWANCES, OTF = Venue.RIF_FUTURES, Venue.RIF_ALLOWANCES, Venue.OTF

REQUEST_MINUTES = Parameter(
    "cancellations.request_minutes",
    _("Minutes from a trade to request its cancellation"),
    int,
    {
        FUTURES: Rule(15, "SZO §43.1"),
        ALLOWANCES: Rule(15, "RIF 2021 §55.1"),
        OTF: Rule(15, "OTF §92.2"),
    },
    maximum=1440,
)
MINUTES_AFTER_CLOSE = Parameter(
    "cancellations.minutes_after_close",
    _("Minutes from the close to request a cancellation"),
    int,
    {OTF: Rule(5, "OTF §92.2")},
    maximum=1440,
)
ANSWER_MINUTES = Parameter(
    "cancellations.answer_minutes",
    _("Minutes to answer a cancellation request"),
    int,
    {
        FUTURES: Rule(15, "SZO §48.2"),
        ALLOWANCES: Rule(15, "RIF 2021 §55.3"),
        OTF: Rule(15, "OTF §92.3"),
    },
    maximum=1440,
)
SUSPENSION_MINUTES = Parameter(
    "cancellations.suspension_minutes",
    _("Longest suspension after a cancellation request (minutes)"),
    int,
    {FUTURES: Rule(30, "RIF 2015 §49.2")},
    maximum=1440,
)
CONSENTING_VOLUME = Parameter(
    "cancellations.consenting_volume",
    _("Share of the volume that must consent to a cancellation (%)"),
    Decimal,
    {FUTURES: Rule(Decimal(90), "SZO §47.1b")},
    maximum=100,
)
OBVIOUS_ERROR = Parameter(
    "cancellations.obvious_error",
    _("Distance from the reference price that makes an error obvious (%)"),
    Decimal,
    {OTF: Rule(Decimal(10), "OTF §91.2", sample=True, notice_days=7)},
    maximum=100,
)
SESSION_MINUTES = Parameter(
    "cancellations.session_minutes",
    _("Minutes in which the Board may cancel a session or prices"),
    int,
    {ALLOWANCES: Rule(30, "RIF 2021 §9.2")},
    maximum=1440,
)


def _tariff(item: str, *values: int) -> dict[Venue, Rule[Decimal]]:
    return {
        venue: Rule(Decimal(value), f"{venue.rulebook}, Załącznik {item}", cut_notice_days=7)
        for venue, value in zip(Venue, values, strict=True)
    }


REQUEST_FEE = Parameter(
    "cancellations.request_fee",
    _("Fee for a cancellation request (PLN)"),
    Decimal,
    _tariff("3.1.1", 10_000, 10_000, 10_000),
)
GRANTED_FEE_RATE = Parameter(
    "cancellations.granted_fee_rate",
    _("Fee for a cancellation granted (% of the value)"),
    Decimal,
    _tariff("3.1.2", 1, 1, 1),
    maximum=100,
)
GRANTED_FEE_MINIMUM = Parameter(
    "cancellations.granted_fee_minimum",
    _("Lowest fee for a cancellation granted (PLN)"),
    Decimal,
    _tariff("3.1.2", 1_000, 1_000, 1_000),
)
GRANTED_FEE_MAXIMUM = Parameter(
    "cancellations.granted_fee_maximum",
    _("Highest fee for a cancellation granted (PLN)"),
    Decimal,
    _tariff("3.1.2", 100_000, 100_000, 20_000),
)


@dataclass(frozen=True)
class Fees:
    """Net of VAT. `request` is item 3.1.1, and `granted` is item 3.1.2."""

    request: Decimal
    granted: Decimal
    rate_percent: Decimal
    minimum: Decimal
    maximum: Decimal


def fees_for(venue: str, value: Decimal, *, at: datetime | None = None) -> Fees:
    """For trades worth `value` in all, by the tariff in force when the request was filed."""
    request, rate, minimum, maximum = (
        parameter.at(venue, at)
        for parameter in (REQUEST_FEE, GRANTED_FEE_RATE, GRANTED_FEE_MINIMUM, GRANTED_FEE_MAXIMUM)
    )
    granted = min(max(value * rate / 100, minimum), maximum)
    return Fees(
        request=round_to_grosz(request),
        granted=round_to_grosz(granted),
        rate_percent=rate,
        minimum=round_to_grosz(minimum),
        maximum=round_to_grosz(maximum),
    )
