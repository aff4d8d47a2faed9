"""The checks on entering the market, in the order in which they are made."""

from trading.engine import cover
from trading.engine.book import Book
from trading.engine.events import Refused
from trading.engine.ladder import Fill
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.words import CONTINUOUS_ONLY, Phase, Reason


def check_member(market: Market, order: Order, admitted: bool) -> Refused | None:
    """RIF 2015 §16.2; OTF §63.2, §64a."""
    if not admitted:
        return Refused(order.id, Reason.NOT_ADMITTED)
    blocks = market.blocks
    if (
        blocks
        and not order.on_behalf
        and ((order.member, None) in blocks or (order.member, order.instrument) in blocks)
    ):
        return Refused(order.id, Reason.NOT_ADMITTED, detail="blocked")
    return None


def wrong_phase(book: Book | None, order: int | None = None) -> Refused:
    phase = Phase.CLOSED if book is None else book.phase
    return Refused(order, Reason.WRONG_PHASE, detail="suspended" if book and book.holds else phase)


def check_entry(
    market: Market, book: Book, order: Order, price: int | None, volume: int, fills: list[Fill]
) -> Refused | None:
    """Whether the order may enter at this price and volume, given the trades it would make."""
    if not book.is_continuous and (
        not book.takes_orders or price is None or order.validity in CONTINUOUS_ONLY
    ):
        return wrong_phase(book, order.id)
    refusal = check_terms(book, order, price, volume)
    if refusal:
        return refusal
    makers = market.makers
    is_maker = order.market_maker or (makers and (order.member, order.instrument) in makers)
    if is_maker and _meets_itself(book, order, price, fills):
        return Refused(order.id, Reason.SELF_TRADE)
    if book.terms.needs_cover or order.member in market.limits:
        return cover.shortfall(market, book, order, price, volume, fills)
    return None


def check_terms(book: Book, order: Order, price: int | None, volume: int) -> Refused | None:
    """The volume cap and the static band (SZO §35, §41; OTF §59.3, §75)."""
    if refusal := check_volume(book, order, volume):
        return refusal
    allowed = book.static_band
    if price is not None and allowed and not allowed[0] <= price <= allowed[1]:
        return Refused(order.id, Reason.STATIC_BAND, *allowed)
    return None


def check_volume(book: Book, order: Order, volume: int) -> Refused | None:
    cap = book.terms.max_volume
    if cap is None or volume <= cap:
        return None
    detail = "discretion" if cap == book.terms.discretion_cap else ""
    return Refused(order.id, Reason.VOLUME_LIMIT, 1, cap, detail)


def _meets_itself(book: Book, order: Order, price: int | None, fills: list[Fill]) -> bool:
    """SZO §16.3. A limit may not even cross the maker's own order, whatever stands before it."""
    opposite = book.opposite[order.side]
    if not opposite.volume_of.get(order.member):
        return False
    if price is not None:
        fills = opposite.fills(price, sum(opposite.volume_of.values()))
    return any(resting.member == order.member for resting, _, _ in fills)
