"""The patterns that surveillance looks for, as plain functions with no database or clock."""

from oversight.detectors.orders import pulled_orders, ratio_breaches
from oversight.detectors.records import Finding, Limits, Tape
from oversight.detectors.trades import closing_price_moves, round_trips, self_trades

__all__ = ["examine", "ratio_breaches"]


def examine(tape: Tape, limits: Limits) -> list[Finding]:
    detectors = (self_trades, round_trips, pulled_orders, closing_price_moves)
    return [finding for detector in detectors for finding in detector(tape, limits)]
