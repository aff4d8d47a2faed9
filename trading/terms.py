"""An instrument's terms of trading, from its rulebook's parameters."""

from collections.abc import Callable
from typing import Any

from core.rules import Parameter
from core.venues import Market, Venue
from trading import rules
from trading.engine.terms import Terms
from trading.units import hundredths


def terms_for(
    market: Market, period_kind: str, contract_size: int, value_of: Callable[[Parameter[Any]], Any]
) -> Terms:
    """`value_of` reads a parameter: its founding value, or the one in force at some moment."""
    futures = market.venue is Venue.RIF_FUTURES
    dynamic = rules.FUTURES_DYNAMIC_BAND[period_kind] if futures else rules.DYNAMIC_BAND
    cap = rules.FUTURES_MAX_VOLUME[period_kind] if futures else rules.MAX_VOLUME
    return Terms(
        contract_size=contract_size,
        static_bp=hundredths(value_of(rules.STATIC_BAND)),
        dynamic_bp=hundredths(value_of(dynamic)),
        max_volume=value_of(cap),
        joins_balancing=market.venue is not Venue.OTF,
        parks_outliers=futures,
        needs_cover=market is Market.EUA,
    )
