"""Stop orders: local until their condition is met (SZO §27)."""

from trading.engine.book import Book
from trading.engine.checks import check_member
from trading.engine.continuous import place
from trading.engine.market import Market
from trading.engine.orders import Order, Stop
from trading.engine.trades import met_by_trade
from trading.engine.words import Side, State, Step, Trigger


def accept(market: Market, order: Order, stop: Stop) -> None:
    order.state = State.DORMANT
    market.dormant[order.id] = order
    market.report(order, Step.ENTERED)
    watched = market.books.get(stop.instrument)
    if watched and watched.last_price is not None and met_by_trade(stop, watched.last_price):
        market.meet(order)


def fire(market: Market) -> None:
    """Enter the met stops one by one, earliest first. Each may meet others, even earlier ones."""
    while order := _next_met(market):
        book = market.books[order.instrument]
        refusal = check_member(market, order, admitted=True) or place(
            market, book, order, order.price, order.open_volume, Step.TRIGGERED
        )
        if refusal:
            market.events.append(refusal)
            market.finish(order, State.REFUSED, Step.REFUSED, refusal.reason)


def _next_met(market: Market) -> Order | None:
    first = None
    for order in market.dormant.values():
        if not order.stop_met and order.stop:
            watched = market.books.get(order.stop.instrument)
            if watched and watched.is_continuous and _met_by_book(order.stop, watched):
                market.meet(order)
        if first is None and order.stop_met and market.books[order.instrument].is_continuous:
            first = order
    return first


def _met_by_book(stop: Stop, book: Book) -> bool:
    buys, sells = book.ladders[Side.BUY], book.ladders[Side.SELL]
    match stop.trigger:
        case Trigger.BUY_LE | Trigger.SELL_LE:
            lowest = buys.worst if stop.trigger is Trigger.BUY_LE else sells.best
            return lowest is not None and lowest <= stop.price
        case Trigger.BUY_GE | Trigger.SELL_GE:
            highest = buys.best if stop.trigger is Trigger.BUY_GE else sells.worst
            return highest is not None and highest >= stop.price
    return False
