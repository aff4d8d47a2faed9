"""Sealed-bid auctions (OTF §86–87).

A bid is an order in no ladder, so no screen shows it and only its auction can fill it. The
offeror's order enters when bidding ends. No band applies (OTF §75.1), and a fill sets no price
for the book (OTF §87.1).
"""

from trading.engine import cover
from trading.engine.book import Book
from trading.engine.checks import check_volume
from trading.engine.commands import EndAuction, InAuction
from trading.engine.events import Refused, Traded
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.words import Phase, Reason, Side, State, Step


def enter(market: Market, book: Book, order: Order, auction: InAuction) -> Refused | None:
    if auction.is_offer:
        _offer(market, book, order)
        return None
    if market.now >= auction.closes_at:
        return Refused(order.id, Reason.WRONG_PHASE, detail="bidding_over")
    return seal(market, book, order, order.price, order.open_volume, Step.ENTERED)


def seal(
    market: Market, book: Book, order: Order, price: int | None, volume: int, step: Step
) -> Refused | None:
    """Take a bid at this price and volume, with a new time; if refused, nothing has changed."""
    refusal = check_volume(book, order, volume) or cover.shortfall(
        market, book, order, price, volume, []
    )
    if refusal:
        return refusal
    order.price, order.open_volume, order.state = price, volume, State.SEALED
    market.stamp(order)
    market.report(order, step)
    return None


def end(market: Market, command: EndAuction) -> None:
    for bid in _bids(market, command.auction):
        market.expire(bid)


def _offer(market: Market, book: Book, offer: Order) -> None:
    """Best limit first, then the earliest, each at its own limit.

    A sealed bid holds no cover, so both sides are checked again for each fill.
    """
    assert offer.price is not None
    market.stamp(offer)
    offer.state = State.SEALED
    market.report(offer, Step.ENTERED)
    sign = 1 if offer.side is Side.SELL else -1
    bids = [bid for bid in _bids(market, offer.auction) if bid is not offer]
    for bid in sorted(bids, key=lambda bid: -sign * (bid.price or 0)):
        price, volume = bid.price, min(bid.open_volume, offer.open_volume)
        if price is None or sign * price < sign * offer.price:
            break
        if cover.shortfall(market, book, bid, price, volume, []):
            market.remove(bid, Reason.NO_COVER)
        elif cover.shortfall(market, book, offer, price, volume, []):
            market.remove(offer, Reason.NO_COVER)
            return
        else:
            _fill(market, book, offer, bid, price, volume)
            if not offer.open_volume:
                return
    market.expire(offer)


def _fill(market: Market, book: Book, offer: Order, bid: Order, price: int, volume: int) -> None:
    buy, sell = (bid, offer) if offer.side is Side.SELL else (offer, bid)
    number = market.last_trade_number = market.last_trade_number + 1
    market.events.append(
        Traded(number, book.instrument, price, volume, buy, sell, Phase.AUCTION, offer.side)
    )
    book.count_trade(buy.member, sell.member, price, volume)
    for order in (buy, sell):
        order.open_volume -= volume
        order.filled_volume += volume
        if order.open_volume:
            market.report(order, Step.TRADED)
        else:
            market.finish(order, State.FILLED, Step.TRADED)


def _bids(market: Market, auction: int | None) -> list[Order]:
    return [order for order in market.live_orders() if order.auction == auction]
