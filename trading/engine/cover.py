"""Cover for allowances (EUA 2018), and exposure and daily limits (RIF 2015 §20; OTF §59)."""

from trading.engine.book import Book, Stake
from trading.engine.events import Refused
from trading.engine.ladder import Fill
from trading.engine.limits import Limits
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.words import BUY, RESTING, Reason

NO_LIMITS = Limits()
NO_STAKE = Stake()


def cash_used(market: Market, member: int) -> int:
    """The value of resting buys and of the day's purchases."""
    return sum(
        book.terms.contract_size
        * (
            book.buys.amount_of.get(member, 0)
            + book.stakes.get(member, NO_STAKE).bought_amount_today
        )
        for book in market.books.values()
    )


def holdings_used(market: Market, member: int) -> int:
    """The volume of resting sells and of the day's sales."""
    return sum(
        book.sells.volume_of.get(member, 0) + book.stakes.get(member, NO_STAKE).sold_volume_today
        for book in market.books.values()
    )


def exposure_and_daily_used(market: Market, member: int) -> tuple[int, int]:
    """Exposure is the position's value at the reference price, if the worse side's orders filled.

    The daily limit counts the value of resting orders and of the day's trades, on both sides.
    """
    exposure = daily = 0
    for book in market.books.values():
        stake, buys, sells = book.stakes.get(member, NO_STAKE), book.buys, book.sells
        size, price = book.terms.contract_size, book.reference or book.last_price or 0
        longest = buys.volume_of[member] + stake.position
        shortest = sells.volume_of[member] - stake.position
        exposure += size * price * (longest if longest > shortest else shortest)
        resting = buys.amount_of[member] + sells.amount_of[member]
        daily += size * (resting + stake.bought_amount_today + stake.sold_amount_today)
    return exposure, daily


def shortfall(
    market: Market, book: Book, order: Order, price: int | None, volume: int, fills: list[Fill]
) -> Refused | None:
    """Refuse the order at this price and volume if it passes a limit. Equal is allowed."""
    member, terms = order.member, book.terms
    limits = market.limits.get(member, NO_LIMITS)
    value = terms.contract_size * (_amount(fills) if price is None else price * volume)
    held_volume = held_value = 0
    if order.state is RESTING:  # A changed order gives back what it holds now.
        held_volume = order.open_volume
        held_value = terms.contract_size * (order.price or 0) * held_volume
    if terms.needs_cover and order.side is BUY:
        left = (limits.cash or 0) - cash_used(market, member) + held_value
        if value > left:
            return _refusal(order, "cash", left)
    elif terms.needs_cover:
        left = (limits.holdings or 0) - holdings_used(market, member) + held_volume
        if volume > left:
            return _refusal(order, "holdings", left)
    # An order on its behalf brings the member back within the other two limits (OTF §62.1).
    if order.on_behalf or (limits.exposure is None and limits.daily is None):
        return None
    exposure, daily = exposure_and_daily_used(market, member)
    if limits.exposure is not None:
        left = limits.exposure - exposure
        each = terms.contract_size * (book.reference or book.last_price or 0)
        more = volume - held_volume
        # Mostly there is room even if every contract adds to the position.
        if each * more > left and each * _more_exposed(book, order, more) > max(left, 0):
            return _refusal(order, "exposure", left)
    if limits.daily is not None:
        left = limits.daily - daily + held_value
        if value > left:
            return _refusal(order, "daily", left)
    return None


def _amount(fills: list[Fill]) -> int:
    return sum(price * volume for _, price, volume in fills)


def _more_exposed(book: Book, order: Order, more: int) -> int:
    """By how many contracts the worse side grows, if the order holds so many more."""
    position = book.stakes.get(order.member, NO_STAKE).position
    longest = book.buys.volume_of[order.member] + position
    shortest = book.sells.volume_of[order.member] - position
    after = max(longest + more, shortest) if order.side is BUY else max(longest, shortest + more)
    return after - max(longest, shortest)


def _refusal(order: Order, limit: str, left: int) -> Refused:
    return Refused(order.id, Reason.NO_COVER, 0, max(left, 0), limit)


def remove_uncovered(market: Market) -> None:
    """Before the open, a member over a limit loses its resting orders on the side concerned."""
    resting = [order for order in market.live_orders() if order.state is RESTING]
    exceeded = {member: _exceeded(market, member) for member in {each.member for each in resting}}
    for order in resting:
        over, book = exceeded[order.member], market.books[order.instrument]
        buying = order.side is BUY
        position = book.stakes.get(order.member, NO_STAKE).position
        adds_to_position = position >= 0 if buying else position <= 0
        if (book.terms.needs_cover and ("cash" if buying else "holdings") in over) or (
            not order.on_behalf and ("daily" in over or ("exposure" in over and adds_to_position))
        ):
            market.remove(order, Reason.NO_COVER)


def _exceeded(market: Market, member: int) -> set[str]:
    limits = market.limits.get(member, NO_LIMITS)
    exposure, daily = exposure_and_daily_used(market, member)
    use = {
        "cash": (cash_used(market, member), limits.cash or 0),
        "holdings": (holdings_used(market, member), limits.holdings or 0),
        "exposure": (exposure, limits.exposure),
        "daily": (daily, limits.daily),
    }
    return {name for name, (used, limit) in use.items() if limit is not None and used > limit}
