"""The rulebooks' numbers for trading."""

from datetime import time
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Market, Venue

SCHEDULE_TIME = Parameter(
    "delivery.schedule_time",
    _("The next day's delivery schedule is issued at"),
    time,
    {
        Market.RTPE: Rule(time(14, 15), "OTF §12.1", sample=True, notice_days=7),
        Market.RTPG: Rule(time(14, 15), "OTF §13.1", sample=True, notice_days=7),
    },
)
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
_FRAME = {Venue.RIF_FUTURES: "RIF 2015 §7", Venue.RIF_ALLOWANCES: "RIF 2021 §10.1"}
EARLIEST_OPEN = Parameter(
    "trading.earliest_open",
    _("Earliest open in a lasting schedule"),
    time,
    {venue: Rule(time(7), basis) for venue, basis in _FRAME.items()},
)
LATEST_CLOSE = Parameter(
    "trading.latest_close",
    _("Latest close in a lasting schedule"),
    time,
    {venue: Rule(time(19), basis) for venue, basis in _FRAME.items()},
)
SCHEDULE_NOTICE_DAYS = Parameter(
    "trading.schedule_notice_days",
    _("Notice of a lasting schedule (days)"),
    int,
    {Venue.RIF_ALLOWANCES: Rule(14, "RIF 2021 §10.4")},
    maximum=365,
)
# Long enough for every time limit for cancelling a trade or a session to have passed.
HAND_OVER_MINUTES: Parameter[int] = Parameter(
    "trading.hand_over_minutes",
    _("Minutes from the close to the hand-over for clearing"),
    int,
    {
        Venue.RIF_FUTURES: Rule(45, "SZO §51", sample=True),
        Venue.RIF_ALLOWANCES: Rule(45, "RIF 2021 §26", sample=True),
        Venue.OTF: Rule(45, "OTF §89", sample=True, notice_days=7),
    },
    maximum=1440,
)

AUCTION_REQUEST_DAYS = Parameter(
    "trading.auction.request_days",
    _("Business days before an auction by which it is requested"),
    int,
    {Venue.OTF: Rule(4, "OTF §84.1")},
    maximum=60,
)
AUCTION_REQUEST_TIME = Parameter(
    "trading.auction.request_time",
    _("Hour by which an auction is requested on that day"),
    time,
    {Venue.OTF: Rule(time(15), "OTF §84.1")},
)
AUCTION_CLEARING_MINUTES = Parameter(
    "trading.auction.clearing_minutes",
    _("Minutes before an auction by which the clearing house requests it"),
    int,
    {Venue.OTF: Rule(120, "OTF §84.3")},
    maximum=10_000,
)
AUCTION_ANNOUNCEMENT_DAYS = Parameter(
    "trading.auction.announcement_days",
    _("Business days before an auction by which it is announced"),
    int,
    {Venue.OTF: Rule(2, "OTF §85.1")},
    maximum=60,
)
AUCTION_WITHDRAWAL_DAYS = Parameter(
    "trading.auction.withdrawal_days",
    _("Business days before an auction by which it may be withdrawn"),
    int,
    {Venue.OTF: Rule(2, "OTF §88.1")},
    maximum=60,
)
AUCTION_MINIMUM_VOLUME = Parameter(
    "trading.auction.minimum_volume",
    _("Fewest contracts in an auction"),
    int,
    {market: Rule(25, "OTF §83.3", sample=True, notice_days=7) for market in Venue.OTF.markets},
)
AUCTION_FIRST_START = Parameter(
    "trading.auction.first_start",
    _("Start of a day's first auction"),
    time,
    {Venue.OTF: Rule(time(10), "OTF §50.3", sample=True, notice_days=7)},
)
AUCTION_MINUTES = Parameter(
    "trading.auction.minutes",
    _("Minutes of bidding in an auction"),
    int,
    {Venue.OTF: Rule(30, "OTF §50.3", sample=True, notice_days=7)},
    maximum=1440,
)
AUCTION_LIMIT_CHANGE: Parameter[Decimal | None] = Parameter(
    "trading.auction.limit_change",
    _("Largest change of the offeror's limit after the announcement (%)"),
    Decimal,
    {Venue.OTF: Rule(None, "OTF §88.1", notice_days=7)},
    optional=True,
    maximum=100,
)

DISCRETION_SESSIONS = Parameter(
    "trading.discretion.sessions",
    _("Sessions in a row that switch a volume cap"),
    int,
    {Venue.OTF: Rule(2, "OTF §70.1, §71.1")},
    maximum=60,
)
DISCRETION_REVIEW_DAYS = Parameter(
    "trading.discretion.review_days",
    _("Business days after a quarter for new discretion parameters"),
    int,
    {Venue.OTF: Rule(15, "OTF §68.2, §68.6")},
    maximum=60,
)
DISCRETION_MINIMUM_CAP = Parameter(
    "trading.discretion.minimum_cap",
    _("Lowest volume cap under discretion"),
    int,
    {Venue.OTF: Rule(5, "OTF §72.2", sample=True, notice_days=7)},
)

MAKER_BASIS = {
    Venue.RIF_FUTURES: "RIF 2015 §43",
    Venue.RIF_ALLOWANCES: "RIF 2021 §49",
    Venue.OTF: "OTF §45",
}
# The futures' rulebook is older than the law on algorithms, so the later one stands in for it.
ALGORITHM_BASIS = {
    Venue.RIF_FUTURES: "RIF 2021 §18",
    Venue.RIF_ALLOWANCES: "RIF 2021 §18",
    Venue.OTF: "OTF §65",
}


def _ratio_maxima(*, allowances: int, otf: int) -> dict[Venue | Market, Rule[int | None]]:
    """With no maximum, a market's ratios are only observed."""

    def rule(most: int | None, basis: str) -> Rule[int | None]:
        return Rule(most, basis, sample=most is not None, mid_year_notice_months=3)

    return {
        Venue.RIF_FUTURES: rule(None, "RIF 2021 §25"),
        Venue.RIF_ALLOWANCES: rule(allowances, "RIF 2021 §25"),
        **{market: rule(otf, "OTF §60") for market in Venue.OTF.markets},
    }


MAX_RATIO_BY_NUMBER: Parameter[int | None] = Parameter(
    "trading.max_ratio_by_number",
    _("Highest order-to-trade ratio, by number"),
    int,
    _ratio_maxima(allowances=500, otf=500),
    optional=True,
)
MAX_RATIO_BY_VOLUME: Parameter[int | None] = Parameter(
    "trading.max_ratio_by_volume",
    _("Highest order-to-trade ratio, by volume"),
    int,
    _ratio_maxima(allowances=10_000_000, otf=100_000),
    optional=True,
)
