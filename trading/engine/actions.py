"""What a member does with its orders (SZO §25–30; OTF §63–64)."""

from trading.engine import auctions, stops
from trading.engine.checks import check_member, wrong_phase
from trading.engine.commands import Activate, Cancel, Enter, Kill, Modify, Suspend
from trading.engine.continuous import place
from trading.engine.events import Refused
from trading.engine.market import Market
from trading.engine.orders import Order
from trading.engine.words import CANCELLATION, CANCELLED, ENTERED, Reason, State, Step


def enter(market: Market, command: Enter) -> None:
    order = Order(
        command.order,
        command.instrument,
        command.member,
        command.side,
        command.price,
        command.volume,
        command.validity,
        command.until,
        command.good_until,
        command.stop,
        command.market_maker,
        command.on_behalf,
        command.auction.number if command.auction else None,
    )
    market.track(order)
    refusal = check_member(market, order, command.admitted) or _accept(market, order, command)
    if refusal:
        market.events.append(refusal)
        market.finish(order, State.REFUSED, Step.REFUSED, refusal.reason)


def _accept(market: Market, order: Order, command: Enter) -> Refused | None:
    book = market.books.get(order.instrument)
    if book is None or not book.takes_orders or (order.stop and not book.is_continuous):
        return wrong_phase(book, order.id)
    if command.auction:
        return auctions.enter(market, book, order, command.auction)
    if order.until is not None and order.until <= market.now:
        market.expire(order)
    elif order.stop:
        market.stamp(order)
        stops.accept(market, order, order.stop)
    elif command.local:
        market.stamp(order)
        market.report(order, ENTERED)
    else:
        return place(market, book, order, order.price, order.open_volume, ENTERED)
    return None


def modify(market: Market, command: Modify) -> None:
    """A cut keeps the order's time, and any other change enters it anew (SZO §29.2)."""
    order = _live(market, command.order)
    if order is None:
        return
    book = market.books[order.instrument]
    price = order.price if command.price is None else command.price
    volume = order.open_volume if command.volume is None else command.volume
    is_cut = price == order.price and volume <= order.open_volume
    refusal = None if is_cut else check_member(market, order, command.admitted)
    if refusal or not book.takes_orders:
        market.refuse(order, refusal or wrong_phase(book, order.id))
    elif order.state is State.SEALED and not is_cut:
        if refusal := auctions.seal(market, book, order, price, volume, Step.CHANGED):
            market.refuse(order, refusal)
    elif order.state is not State.RESTING:
        order.price, order.open_volume = price, volume
        market.report(order, Step.REDUCED if is_cut else Step.CHANGED)
    elif is_cut:
        book.ladders[order.side].reduce(order, order.open_volume - volume)
        market.report(order, Step.REDUCED)
    elif refusal := place(market, book, order, price, volume, Step.CHANGED):
        market.refuse(order, refusal)


def cancel(market: Market, command: Cancel) -> None:
    if order := _live(market, command.order):
        market.finish(order, CANCELLED, CANCELLATION)


def suspend(market: Market, command: Suspend) -> None:
    order = _live(market, command.order)
    if order is None:
        return
    book = market.books[order.instrument]
    if order.state is not State.RESTING:
        market.refuse(order, Refused(order.id, Reason.WRONG_STATE, detail=order.state))
    elif not book.takes_orders:
        market.refuse(order, wrong_phase(book, order.id))
    else:
        market.park(order)


def activate(market: Market, command: Activate) -> None:
    """A local order is checked now, and gets a new time; if refused, it stays local (SZO §28)."""
    order = _live(market, command.order)
    if order is None:
        return
    book = market.books[order.instrument]
    if order.state is not State.LOCAL:
        market.refuse(order, Refused(order.id, Reason.WRONG_STATE, detail=order.state))
    elif refusal := check_member(market, order, command.admitted) or place(
        market, book, order, order.price, order.open_volume, Step.ACTIVATED
    ):
        market.refuse(order, refusal)


def kill(market: Market, command: Kill) -> None:
    """Resting orders turn local (OTF §64). Stops and bids go, since they could still trade."""
    for order in market.live_orders(command.instrument, command.member):
        if order.on_behalf:
            continue
        if order.state is State.RESTING:
            market.park(order, Reason.KILL)
        elif order.state in (State.DORMANT, State.SEALED):
            market.remove(order, Reason.KILL)


def _live(market: Market, order_id: int) -> Order | None:
    order = market.orders.get(order_id)
    if order is None:
        market.events.append(Refused(order_id, Reason.UNKNOWN_ORDER))
    return order
