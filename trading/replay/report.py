from collections.abc import Sequence
from typing import Any

from trading.engine.words import Side, State
from trading.replay.runner import Replay
from trading.units import decimal_text


def as_json(replay: Replay) -> dict[str, Any]:
    """Dormant stops are listed with the local orders."""
    names: dict[int | None, str] = {number: name for name, number in replay.order_ids.items()}
    return {
        "phase": replay.book.phase,
        "trades": [
            {
                "buy": names[trade.buy.id],
                "sell": names[trade.sell.id],
                "price": decimal_text(trade.price),
                "volume": trade.volume,
            }
            for _, trade in replay.trades
        ],
        "refused": [
            {"order": names.get(refusal.order, ""), "code": refusal.reason}
            for _, refusal in replay.refusals
        ],
        "book": {
            side: [
                {
                    "order": names[order.id],
                    "price": decimal_text(order.price),
                    "volume": order.open_volume,
                }
                for order in replay.book.ladders[side]
            ]
            for side in Side
        },
        "local": [
            names[order.id]
            for order in replay.market.orders.values()
            if order.state is not State.RESTING
        ],
    }


def as_text(replay: Replay) -> str:
    result = as_json(replay)
    trades = [
        {"row": row.number, "time": row["time"] or "", **trade}
        for (row, _), trade in zip(replay.trades, result["trades"], strict=True)
    ]
    refused = [
        {"row": row.number, **named, "allowed": _allowed(refusal.reason, refusal.low, refusal.high)}
        for (row, refusal), named in zip(replay.refusals, result["refused"], strict=True)
    ]
    volume = sum(trade["volume"] for trade in trades)
    sections = [
        _table("Trades", trades),
        _table("Refused", refused),
        _table("Buy orders left", result["book"][Side.BUY]),
        _table("Sell orders left", result["book"][Side.SELL]),
        _table("Local orders", [{"order": name} for name in result["local"]]),
        f"{replay.book.instrument}: trades {len(trades)}, volume {volume}, "
        f"refused {len(refused)}, phase {result['phase']}",
    ]
    return "\n\n".join(sections)


def _allowed(reason: str, low: int | None, high: int | None) -> str:
    if low is None:
        return ""
    if reason.endswith("_band"):
        return f"{decimal_text(low)} to {decimal_text(high)}"
    return f"{low} to {high}"


def _table(title: str, records: Sequence[dict[str, Any]]) -> str:
    if not records:
        return f"{title}: none"
    rows = [list(records[0]), *([str(value) for value in each.values()] for each in records)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  " + "  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)
    return "\n".join([f"{title}: {len(records)}", *lines])
