"""What the rows of orders and order events must hold, by the journal's replay.

This is worked out apart from the matcher's recorder, so that a fault in one shows in the other.
"""

from datetime import datetime
from typing import Any

from trading.engine import commands, events
from trading.matcher.columns import Row, order_columns
from trading.units import decimal

EVENT_FIELDS = [
    "id", "order_id", "command_id", "at", "step", "reason", "state", "price", "open_volume",
    "priority", "trade_id",
]  # fmt: skip
_CODES = ["client_code", "decision_code", "execution_code", "algorithm", "reference"]


def as_entered(command: commands.Enter, entry: dict[str, Any], at: datetime) -> Row:
    given, stop = entry["particulars"], command.stop
    return {name: given.get(name, "") for name in _CODES} | {
        "market": entry["market"],
        "instrument__code": command.instrument,
        "company_id": command.member,
        "placed_by_id": entry["user_id"],
        "on_behalf": command.on_behalf,
        "entered_at": at,
        "side": command.side,
        "volume": command.volume,
        "validity": command.validity,
        "until": command.until,
        "good_until": command.good_until,
        "trigger": stop.trigger if stop else "",
        "trigger_price": decimal(stop.price) if stop else None,
        "trigger_instrument__code": stop.instrument if stop else None,
        "market_maker": command.market_maker,
        "auction_id": command.auction.number if command.auction else None,
        "account": given["account"],
        "hedging": given.get("hedging", False),
    }


def as_left_by(event: events.OrderStepped, at: datetime) -> Row:
    latest = {"price": decimal(event.order.price), "reason": event.reason or "", "updated_at": at}
    return order_columns(event.order) | latest


def as_event(event: events.OrderStepped, command_id: int, at: datetime, trade_id: Any) -> Row:
    return {
        "order_id": event.order.id,
        "command_id": command_id,
        "at": at,
        "step": event.step,
        "reason": event.reason or "",
        "state": event.state,
        "price": decimal(event.price),
        "open_volume": event.open_volume,
        "priority": event.priority,
        "trade_id": trade_id,
    }
