"""The engine's state as the columns of its rows. `cache.load` is the way back."""

from typing import Any

from trading.engine import Book, Market
from trading.engine.codec import encode
from trading.engine.orders import Order
from trading.engine.words import Side
from trading.units import decimal_text

Row = dict[str, Any]
LEVELS_SHOWN = 5


def market_columns(market: Market) -> Row:
    return {
        "clock": market.now,
        "day": market.day,
        "is_open": market.is_open,
        "last_priority": market.last_priority,
        "last_trade_serial": market.last_trade_number,
    }


def control_columns(market: Market) -> Row:
    return {
        "limits": {str(member): encode(limits) for member, limits in market.limits.items()},
        "makers": sorted(map(list, market.makers)),
        "blocks": sorted(map(list, market.blocks), key=str),
    }


def book_columns(book: Book) -> Row:
    static_low, static_high = book.static_band or (None, None)
    dynamic_low, dynamic_high = book.dynamic_band or (None, None)
    decimals = {
        "reference_price": book.reference,
        "last_price": book.last_price,
        "announced_price": book.announced_price,
        "static_band": book.terms.static_bp,
        "static_low": static_low,
        "static_high": static_high,
        "dynamic_band": book.terms.dynamic_bp,
        "dynamic_low": dynamic_low,
        "dynamic_high": dynamic_high,
    }
    return {name: decimal_text(value) for name, value in decimals.items()} | {
        "phase": book.phase,
        "max_volume": book.terms.max_volume,
        "listed_terms": encode(book.listed_terms),
        "overrides": encode(book.overrides),
        "holds": encode(book.holds),
        "depth": {
            side: [
                {"price": decimal_text(price), "volume": volume, "orders": orders}
                for price, volume, orders in book.ladders[side].top(LEVELS_SHOWN)
            ]
            for side in Side
        },
    }


def order_columns(order: Order) -> Row:
    """Those that change in an order's life."""
    return {
        "id": order.id,
        "state": order.state,
        "price": decimal_text(order.price),
        "open_volume": order.open_volume,
        "filled_volume": order.filled_volume,
        "stop_met": order.stop_met,
        "priority": order.priority,
        "priority_at": order.priority_at,
    }
