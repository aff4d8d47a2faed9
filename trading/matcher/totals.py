"""Keeps the members' positions in step with their trades."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from core import bulk
from trading.matcher.columns import Row
from trading.models import PositionTotal

KEY = ("instrument_id", "company_id", "account")
SUMS = ("bought", "sold", "net_value")


class Totals:
    def __init__(self) -> None:
        self._changes: dict[tuple[int, int, str], Row] = {}

    def count(self, trade: Mapping[str, Any], sign: int = 1) -> None:
        """Add a trade, given as its columns. A sign of -1 takes it back."""
        volume, value = sign * trade["volume"], sign * Decimal(trade["value"])
        buyer = self._row(trade["instrument_id"], trade["buyer_id"], trade["buy_account"])
        buyer["bought"] += volume
        buyer["net_value"] += value
        seller = self._row(trade["instrument_id"], trade["seller_id"], trade["sell_account"])
        seller["sold"] += volume
        seller["net_value"] -= value

    def write(self) -> None:
        bulk.add_up(PositionTotal, list(self._changes.values()), key=KEY)

    def _row(self, *key: Any) -> Row:
        if key not in self._changes:
            self._changes[key] = dict(zip(KEY, key, strict=True)) | dict.fromkeys(SUMS, 0)
        return self._changes[key]
