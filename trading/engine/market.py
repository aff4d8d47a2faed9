from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from heapq import heappush

from trading.engine.book import Book
from trading.engine.events import Event, OrderStepped, PhaseChanged, Refused, from_fields
from trading.engine.limits import Limits
from trading.engine.orders import Order
from trading.engine.words import DORMANT, LOCAL, RESTING, Reason, State, Step

NEVER = datetime.max.replace(tzinfo=UTC)
DAWN = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(slots=True, eq=False)
class Market:
    """The state of one market, and the small moves that every rule is made of.

    A market is the unit of matching, since stops and cover span its instruments.
    """

    now: datetime = DAWN
    day: date | None = None
    is_open: bool = False
    last_priority: int = 0
    last_trade_number: int = 0
    limits: dict[int, Limits] = field(default_factory=dict)
    # A member with an instrument, or with None for the whole market.
    blocks: set[tuple[int, str | None]] = field(default_factory=set)
    # A member with an instrument in which it is a market maker.
    makers: set[tuple[int, str]] = field(default_factory=set)
    books: dict[str, Book] = field(default_factory=dict)
    orders: dict[int, Order] = field(default_factory=dict)
    dormant: dict[int, Order] = field(default_factory=dict)
    timed: list[tuple[datetime, int]] = field(default_factory=list)
    # No timed order, halt or changed term runs out before this moment.
    next_due: datetime = NEVER
    events: list[Event] = field(default_factory=list)

    def restore_book(self, book: Book) -> None:
        self.books[book.instrument] = book
        for until in (*book.holds.values(), *(each.until for each in book.overrides.values())):
            self.wake_at(until)

    def restore_order(self, order: Order) -> None:
        """Take back a stored live order. Call it for them all, in order of priority."""
        self.track(order)
        if order.state is RESTING:
            self.books[order.instrument].ladders[order.side].add(order)
        elif order.state is DORMANT:
            self.dormant[order.id] = order

    def track(self, order: Order) -> None:
        self.orders[order.id] = order
        if order.until is not None:
            heappush(self.timed, (order.until, order.id))
            self.wake_at(order.until)

    def wake_at(self, moment: datetime | None) -> None:
        if moment is not None and moment < self.next_due:
            self.next_due = moment

    def books_of(self, instrument: str | None) -> list[Book]:
        """One book or all, in an order that does not depend on how the market was loaded."""
        if instrument is None:
            return [self.books[code] for code in sorted(self.books)]
        return [self.books[instrument]] if instrument in self.books else []

    def live_orders(self, instrument: str | None = None, member: int | None = None) -> list[Order]:
        """Resting, local and dormant orders, oldest first."""
        found = (
            order
            for order in self.orders.values()
            if instrument in (None, order.instrument) and member in (None, order.member)
        )
        return sorted(found, key=lambda order: order.priority)

    def stamp(self, order: Order) -> None:
        """Give an order a new time, behind all others."""
        order.priority = self.last_priority = self.last_priority + 1
        order.priority_at = self.now

    def report(self, order: Order, step: Step, reason: Reason | None = None) -> None:
        facts = (order, step, order.state, order.price, order.open_volume, order.priority, reason)
        self.events.append(from_fields(OrderStepped, facts))

    def report_phase(self, book: Book) -> None:
        self.events.append(PhaseChanged(book.instrument, book.phase, bool(book.holds)))

    def refuse(self, order: Order, refusal: Refused) -> None:
        self.events.append(refusal)
        self.report(order, Step.REFUSED, refusal.reason)

    def meet(self, order: Order) -> None:
        """Mark a stop's condition as met. It stays met until the stop can enter."""
        if not order.stop_met:
            order.stop_met = True
            self.report(order, Step.MET)

    def lift(self, order: Order) -> None:
        """Take an order out of its ladder or out of the dormant stops."""
        if order.state is RESTING:
            self.books[order.instrument].ladders[order.side].remove(order)
        elif order.state is DORMANT:
            del self.dormant[order.id]
        order.state = LOCAL

    def park(self, order: Order, reason: Reason | None = None) -> None:
        """Turn a resting order local (SZO §28.3)."""
        self.lift(order)
        self.report(order, Step.SUSPENDED, reason)

    def finish(self, order: Order, state: State, step: Step, reason: Reason | None = None) -> None:
        self.lift(order)
        del self.orders[order.id]
        order.state = state
        self.report(order, step, reason)

    def expire(self, order: Order) -> None:
        self.finish(order, State.EXPIRED, Step.EXPIRED)

    def remove(self, order: Order, reason: Reason) -> None:
        self.finish(order, State.REMOVED, Step.REMOVED, reason)
