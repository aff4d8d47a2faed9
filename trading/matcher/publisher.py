"""What the matcher puts in the feed. A member's events never name the other side."""

from core import feed
from trading.engine import events
from trading.engine.orders import Order
from trading.matcher.cache import Cache
from trading.matcher.columns import Row
from trading.models import Trade

BOOK_COLUMNS = [
    "phase", "reference_price", "last_price", "static_low", "static_high", "dynamic_low",
    "dynamic_high", "max_volume", "depth",
]  # fmt: skip


class Publisher:
    def __init__(self, cache: Cache) -> None:
        self.cache = cache
        self.rows: list[Row] = []

    def publish(self) -> None:
        feed.publish_rows(self.rows)

    def order_stepped(self, order: Order, row: Row) -> None:
        data = {
            "order": order.id,
            "reference": self.cache.labels[order.id].reference,
            "instrument": order.instrument,
            "side": order.side,
            "state": row["state"],
            "price": row["price"],
            "open_volume": row["open_volume"],
            "reason": row["reason"],
            "trade": row["trade_id"],
        }
        self._add(f"order.{row['step']}", order.member, row["at"], data)

    def traded(self, event: events.Traded, row: Row) -> None:
        public = {"trade": row["id"], "instrument": event.instrument} | {
            name: row[name] for name in ("number", "price", "volume", "phase")
        }
        self._add("market.trade", None, row["concluded_at"], public)
        for order in (event.buy, event.sell):
            own = {"side": order.side, "order": order.id, "value": row["value"]}
            self._add("trade.concluded", order.member, row["concluded_at"], public | own)

    def trade_cancelled(self, trade: Trade, instrument: str, at: str) -> None:
        data = {"trade": trade.pk, "number": trade.number, "instrument": instrument}
        self._add("market.trade_cancelled", None, at, data)
        for company_id in sorted({trade.buyer_id, trade.seller_id}):
            self._add("trade.cancelled", company_id, at, data)

    def phase_changed(self, event: events.PhaseChanged, at: str) -> None:
        self._add("market.phase", None, at, event._asdict())

    def book_changed(self, instrument: str, columns: Row, at: str) -> None:
        shown = {name: columns[name] for name in BOOK_COLUMNS}
        data = {"instrument": instrument, "suspended": bool(columns["holds"])} | shown
        self._add("market.book", None, at, data)

    def _add(self, kind: str, company_id: int | None, at: str, data: Row) -> None:
        self.rows.append({"kind": kind, "company_id": company_id, "at": at, "data": data})
