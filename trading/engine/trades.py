"""Making trades, and undoing them."""

from trading.engine.book import Book
from trading.engine.commands import CancelTrades
from trading.engine.events import Refused, TradeCancelled, Traded, from_fields
from trading.engine.market import Market
from trading.engine.orders import Order, Stop
from trading.engine.words import FILLED, TRADED, Reason, Side, Trigger


def trade(
    market: Market,
    book: Book,
    buy: Order,
    sell: Order,
    price: int,
    volume: int,
    aggressor: Side | None,
) -> None:
    """Trade two orders that are both in the book."""
    number = market.last_trade_number = market.last_trade_number + 1
    facts = (number, book.instrument, price, volume, buy, sell, book.phase, aggressor)
    market.events.append(from_fields(Traded, facts))
    book.last_price, book.announced_price = price, None
    book.count_trade(buy.member, sell.member, price, volume)
    for order in (buy, sell):
        book.ladders[order.side].reduce(order, volume)
        order.filled_volume += volume
        if order.open_volume:
            market.report(order, TRADED)
        else:
            market.finish(order, FILLED, TRADED)
    for order in market.dormant.values():
        stop = order.stop
        if stop and stop.instrument == book.instrument and met_by_trade(stop, price):
            market.meet(order)


def met_by_trade(stop: Stop, price: int) -> bool:
    if stop.trigger is Trigger.LAST_LE:
        return price <= stop.price
    return stop.trigger is Trigger.LAST_GE and price >= stop.price


def cancel_trades(market: Market, command: CancelTrades) -> None:
    """All or none. A cancelled trade counts as never made, but its volume does not return."""
    gone = set(command.numbers) - {each.number for each in command.standing}
    if gone:
        market.events.append(Refused(None, Reason.UNKNOWN_TRADE, detail=str(min(gone))))
        return
    for each in command.standing:
        market.events.append(TradeCancelled(each.number, each.instrument))
        for book in market.books_of(each.instrument):
            today = each.day == market.day
            book.count_trade(each.buyer, each.seller, each.price, -each.volume, today=today)
            book.last_price = command.last_prices.get(each.instrument)
