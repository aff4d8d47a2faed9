"""The rulebooks' numbers for trading."""

from datetime import time
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Venue

STATIC_BAND: Parameter[Decimal | None] = Parameter(
    "trading.static_band",
    _("Static band for order limits (%)"),
    Decimal,
    {
        Venue.RIF_FUTURES: Rule(Decimal(10), "SZO §35, §41"),
        Venue.RIF_ALLOWANCES: Rule(Decimal(15), "EUA 2018"),
        Venue.OTF: Rule(Decimal(10), "OTF §75", sample=True, notice_days=7),
    },
    optional=True,
    maximum=100,
)
DYNAMIC_BAND: Parameter[Decimal | None] = Parameter(
    "trading.dynamic_band",
    _("Dynamic band for trades (%)"),
    Decimal,
    {
        Venue.RIF_ALLOWANCES: Rule(None, "EUA 2018"),
        Venue.OTF: Rule(Decimal(3), "OTF §76", sample=True, notice_days=7),
    },
    optional=True,
    maximum=100,
)
MAX_VOLUME: Parameter[int | None] = Parameter(
    "trading.max_volume",
    _("Most contracts in one order"),
    int,
    {
        Venue.RIF_ALLOWANCES: Rule(None, "RIF 2021 §17"),
        Venue.OTF: Rule(None, "OTF §59.3", notice_days=7),
    },
    optional=True,
)

# On RIF futures, the dynamic band and the cap depend on the length of the contract.
FUTURES_DYNAMIC_BAND: dict[str, Parameter[Decimal | None]] = {
    kind: Parameter(
        f"trading.dynamic_band.{kind}",
        label,
        Decimal,
        {Venue.RIF_FUTURES: Rule(Decimal(percent), "SZO §36, §41")},
        optional=True,
        maximum=100,
    )
    for kind, percent, label in [
        ("year", "1.5", _("Dynamic band for yearly contracts (%)")),
        ("quarter", "2", _("Dynamic band for quarterly contracts (%)")),
        ("month", "3", _("Dynamic band for monthly contracts (%)")),
    ]
}
FUTURES_MAX_VOLUME: dict[str, Parameter[int | None]] = {
    kind: Parameter(
        f"trading.max_volume.{kind}",
        label,
        int,
        {Venue.RIF_FUTURES: Rule(contracts, "SZO §41")},
        optional=True,
    )
    for kind, contracts, label in [
        ("year", 10, _("Most yearly contracts in one order")),
        ("quarter", 25, _("Most quarterly contracts in one order")),
        ("month", 50, _("Most monthly contracts in one order")),
    ]
}

ORDER_RATE: Parameter[int | None] = Parameter(
    "trading.order_rate",
    _("Most order messages from one member in a second"),
    int,
    {
        Venue.RIF_FUTURES: Rule(2500, "SZO §39.1", sample=True),
        Venue.RIF_ALLOWANCES: Rule(2500, "RIF 2021 §19.7", sample=True),
        Venue.OTF: Rule(2500, "OTF §80", sample=True, notice_days=7),
    },
    optional=True,
)

OPENS: Parameter[time] = Parameter(
    "trading.opens",
    _("The session opens at"),
    time,
    {
        Venue.RIF_FUTURES: Rule(time(8), "SZO §21.1"),
        Venue.RIF_ALLOWANCES: Rule(time(11), "EUA 2018"),
        Venue.OTF: Rule(time(8), "OTF §51", sample=True, notice_days=7),
    },
)
CLOSES: Parameter[time] = Parameter(
    "trading.closes",
    _("The session closes at"),
    time,
    {
        Venue.RIF_FUTURES: Rule(time(14), "SZO §21.1"),
        Venue.RIF_ALLOWANCES: Rule(time(14), "EUA 2018"),
        Venue.OTF: Rule(time(14), "OTF §51", sample=True, notice_days=7),
    },
)
# Long enough for every time limit for cancelling a trade or a session to have passed.
HAND_OVER_MINUTES: Parameter[int] = Parameter(
    "trading.hand_over_minutes",
    _("Minutes from the close to the hand-over for clearing"),
    int,
    {
        Venue.RIF_FUTURES: Rule(45, "SZO §51", sample=True),
        Venue.RIF_ALLOWANCES: Rule(45, "RIF 2021 §56", sample=True),
        Venue.OTF: Rule(45, "OTF §93", sample=True, notice_days=7),
    },
    maximum=1440,
)
