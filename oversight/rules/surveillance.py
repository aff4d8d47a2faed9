"""The detectors' thresholds. The texts leave them all to the Board, which keeps them to itself."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.rules import Parameter, Rule
from core.venues import Venue

MONITORING_BASES = {
    Venue.RIF_FUTURES: "RIF 2015 §41.6",
    Venue.RIF_ALLOWANCES: "RIF 2021 §19.4",
    Venue.OTF: "OTF §54.3",
}
REPORTING_BASES = {
    Venue.RIF_FUTURES: "RIF 2015 §41.6",
    Venue.RIF_ALLOWANCES: "RIF 2021 §19.6",
    Venue.OTF: "OTF §54.4",
}

# By the name of the field in `detectors.records.Limits`.
THRESHOLDS: dict[str, Parameter[Any]] = {}


def _threshold(name: str, label: StrOrPromise, value: int | Decimal, maximum: int) -> None:
    rules = {
        venue: Rule(value, basis, sample=True, notice_days=0)
        for venue, basis in MONITORING_BASES.items()
    }
    THRESHOLDS[name] = Parameter(
        f"surveillance.{name}", label, type(value), rules, maximum=maximum, confidential=True
    )


_threshold("self_trade_volume", _("Self-trades: least volume in a session"), 1, 10**9)
_threshold("round_trip_minutes", _("Round trips: most minutes until the return"), 30, 1440)
_threshold(
    "round_trip_price_percent", _("Round trips: largest price difference (%)"), Decimal("0.5"), 100
)
_threshold("round_trip_count", _("Round trips: fewest in a session"), 2, 10**6)
_threshold(
    "round_trip_share_percent",
    _("Round trips: least share of each member's volume (%)"),
    Decimal(30),
    100,
)
_threshold("pull_seconds", _("Pulled orders: most seconds after the trade"), 30, 86400)
_threshold(
    "pull_size_multiple",
    _("Pulled orders: least multiple of the usual order and of the trade"),
    5,
    10**6,
)
_threshold(
    "pull_distance_percent",
    _("Pulled orders: largest distance from the trade's price (%)"),
    Decimal(1),
    100,
)
_threshold(
    "pull_depth_percent",
    _("Pulled orders: least share of the volume on that side (%)"),
    Decimal(25),
    100,
)
_threshold("close_minutes", _("Settlement price: minutes before the close"), 15, 1440)
_threshold("close_move_percent", _("Settlement price: least move (%)"), Decimal("0.5"), 100)
_threshold(
    "ratio_excess_percent", _("Ratios: excess over the maximum let pass (%)"), Decimal(0), 10**6
)
