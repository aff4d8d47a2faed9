from trading.models.books import MarketState, OrderBook
from trading.models.controls import MemberLimit, OrderBlock, RateBreach
from trading.models.journal import Command
from trading.models.orders import Order, OrderEvent
from trading.models.trades import SinglePrice, Trade

__all__ = [
    "Command",
    "MarketState",
    "MemberLimit",
    "Order",
    "OrderBlock",
    "OrderBook",
    "OrderEvent",
    "RateBreach",
    "SinglePrice",
    "Trade",
]
