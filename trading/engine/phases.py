from trading.engine.book import Book
from trading.engine.events import BalancingStarted
from trading.engine.market import Market
from trading.engine.words import CALL_PHASES, Phase, Reason, State, Validity


def change_phase(market: Market, book: Book, phase: Phase) -> None:
    """Session orders end with their phase, and timed orders sit out a call (SZO §25)."""
    if book.phase is phase:
        return
    book.phase = phase
    market.report_phase(book)
    if phase is Phase.BALANCING:
        market.events.append(BalancingStarted(book.instrument))
    for order in market.live_orders(book.instrument):
        if order.validity is Validity.SESSION:
            market.expire(order)
        elif (
            phase in CALL_PHASES
            and order.validity is Validity.TIMED
            and order.state is State.RESTING
        ):
            market.park(order, Reason.BALANCING)
