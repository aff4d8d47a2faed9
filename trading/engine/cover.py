"""Cover for allowances (EUA 2018), and exposure and daily limits (RIF 2015 §20; OTF §59)."""

from trading.engine.book import Book, Stake
from trading.engine.events import Refused
from trading.engine.ladder import Fill
from trading.engine.limits import Limits
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.words import Reason, Side, State

NO_LIMITS = Limits()
NO_STAKE = Stake()


def cash_used(market: Market, member: int) -> int:
    """The value of resting buys and of the day's purchases."""
    return sum(
        book.terms.contract_size
        * (
            book.ladders[Side.BUY].amount_of.get(member, 0)
            + book.stakes.get(member, NO_STAKE).bought_amount_today
        )
        for book in market.books.values()
    )


def holdings_used(market: Market, member: int) -> int:
    """The volume of resting sells and of the day's sales."""
    return sum(
        book.ladders[Side.SELL].volume_of.get(member, 0)
        + book.stakes.get(member, NO_STAKE).sold_volume_today
        for book in market.books.values()
    )


def daily_used(market: Market, member: int) -> int:
    """The value of resting orders and of the day's trades, on both sides."""
    return cash_used(market, member) + sum(
        book.terms.contract_size
        * (
            book.ladders[Side.SELL].amount_of.get(member, 0)
            + book.stakes.get(member, NO_STAKE).sold_amount_today
        )
        for book in market.books.values()
    )


def exposure_used(market: Market, member: int) -> int:
    return sum(_exposure(book, member) for book in market.books.values())


def _exposure(book: Book, member: int, buying: int = 0, selling: int = 0) -> int:
    """The position's value at the reference price, if the worse side's orders all filled."""
    position = book.stakes.get(member, NO_STAKE).position
    longest = position + book.ladders[Side.BUY].volume_of.get(member, 0) + buying
    shortest = position - book.ladders[Side.SELL].volume_of.get(member, 0) - selling
    price = book.reference or book.last_price or 0
    return max(longest, -shortest) * price * book.terms.contract_size


def shortfall(
    market: Market, book: Book, order: Order, price: int | None, volume: int, fills: list[Fill]
) -> Refused | None:
    """Refuse the order at this price and volume if it passes a limit. Equal is allowed."""
    member, buying = order.member, order.side is Side.BUY
    limits = market.limits.get(member, NO_LIMITS)
    size = book.terms.contract_size
    if price is None:
        value = size * sum(fill_price * filled for _, fill_price, filled in fills)
    else:
        value = size * price * volume
    # A changed order gives back what it holds now.
    held_volume = order.open_volume if order.state is State.RESTING else 0
    held_value = size * (order.price or 0) * held_volume

    def refusal(limit: str, left: int) -> Refused:
        return Refused(order.id, Reason.NO_COVER, 0, max(left, 0), limit)

    if book.terms.needs_cover and buying:
        left = (limits.cash or 0) - cash_used(market, member) + held_value
        if value > left:
            return refusal("cash", left)
    elif book.terms.needs_cover:
        left = (limits.holdings or 0) - holdings_used(market, member) + held_volume
        if volume > left:
            return refusal("holdings", left)
    if order.on_behalf:  # placed to bring the member back within these limits (OTF §62.1)
        return None
    if limits.exposure is not None:
        more = volume - held_volume
        after = _exposure(book, member, more, 0) if buying else _exposure(book, member, 0, more)
        left = limits.exposure - exposure_used(market, member)
        if after - _exposure(book, member) > max(left, 0):
            return refusal("exposure", left)
    if limits.daily is not None:
        left = limits.daily - daily_used(market, member) + held_value
        if value > left:
            return refusal("daily", left)
    return None


def remove_uncovered(market: Market) -> None:
    """Before the open, a member over a limit loses its resting orders on the side concerned."""
    resting = [order for order in market.live_orders() if order.state is State.RESTING]
    exceeded = {member: _exceeded(market, member) for member in {each.member for each in resting}}
    for order in resting:
        over, book = exceeded[order.member], market.books[order.instrument]
        buying = order.side is Side.BUY
        position = book.stakes.get(order.member, NO_STAKE).position
        adds_to_position = position >= 0 if buying else position <= 0
        if (book.terms.needs_cover and ("cash" if buying else "holdings") in over) or (
            not order.on_behalf and ("daily" in over or ("exposure" in over and adds_to_position))
        ):
            market.remove(order, Reason.NO_COVER)


def _exceeded(market: Market, member: int) -> set[str]:
    limits = market.limits.get(member, NO_LIMITS)
    use = {
        "cash": (cash_used, limits.cash or 0),
        "holdings": (holdings_used, limits.holdings or 0),
        "exposure": (exposure_used, limits.exposure),
        "daily": (daily_used, limits.daily),
    }
    return {
        name
        for name, (used, limit) in use.items()
        if limit is not None and used(market, member) > limit
    }
