"""An order's way into the market, and the trades it makes on arrival (SZO §31, §36)."""

from trading.engine.book import Book
from trading.engine.checks import check_entry
from trading.engine.events import Refused
from trading.engine.ladder import Fill
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.phases import change_phase
from trading.engine.terms import Band
from trading.engine.trades import trade
from trading.engine.words import (
    BUY,
    CONTINUOUS,
    FOK,
    IMMEDIATE,
    LOCAL,
    RESTING,
    Phase,
    Reason,
    State,
    Step,
    Validity,
)


def place(
    market: Market, book: Book, order: Order, price: int | None, volume: int, step: Step
) -> Refused | None:
    """Put an order on the market at this price and volume; if refused, nothing has changed."""
    fills = book.opposite[order.side].fills(price, volume)
    refusal = check_entry(market, book, order, price, volume, fills)
    if refusal:
        return refusal
    if order.state is not LOCAL:
        market.lift(order)
    order.price, order.open_volume, order.state = price, volume, RESTING
    market.stamp(order)
    market.report(order, step)
    book.ladders[order.side].add(order)
    if fills and book.phase is CONTINUOUS:
        _match(market, book, order, fills)
    if order.state is RESTING and (price is None or order.validity in IMMEDIATE):
        market.finish(order, State.DROPPED, Step.DROPPED)
    return None


def _match(market: Market, book: Book, order: Order, fills: list[Fill]) -> None:
    if order.validity is FOK and sum(fill[2] for fill in fills) < order.open_volume:
        return
    allowed = book.dynamic_band
    # Fills come in order of price, so the first and the last bound them all.
    if allowed and not (
        allowed[0] <= fills[0][1] <= allowed[1] and allowed[0] <= fills[-1][1] <= allowed[1]
    ):
        _breach(market, book, order, allowed)
        return
    for resting, price, volume in fills:
        buy, sell = (order, resting) if order.side is BUY else (resting, order)
        trade(market, book, buy, sell, price, volume, order.side)


def _breach(market: Market, book: Book, order: Order, allowed: Band) -> None:
    """None of the order's trades is made, and balancing starts (SZO §36.3, §41; OTF §76.4)."""
    if (
        not book.terms.joins_balancing
        or order.price is None
        or order.validity in IMMEDIATE
        or order.validity is Validity.SESSION
    ):
        market.events.append(Refused(order.id, Reason.DYNAMIC_BAND, *allowed))
        market.finish(order, State.DROPPED, Step.DROPPED, Reason.DYNAMIC_BAND)
    change_phase(market, book, Phase.BALANCING)
