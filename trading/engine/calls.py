"""Call phases: a balancing, or an opening or closing fixing (SZO §23, §37–38; RIF 2015 §8)."""

from trading.engine.book import Book
from trading.engine.checks import wrong_phase
from trading.engine.commands import StartCall, Uncross
from trading.engine.events import Refused, SinglePriceSet
from trading.engine.market import Market
from trading.engine.phases import change_phase
from trading.engine.pricing import single_price
from trading.engine.terms import Override, Term, band
from trading.engine.trades import trade
from trading.engine.words import CALL_PHASES, Phase, Reason, Side


def start_call(market: Market, command: StartCall) -> None:
    books = [book for book in market.books_of(command.instrument) if book.phase is not Phase.CLOSED]
    if not books:
        market.events.append(wrong_phase(None))
    for book in books:
        change_phase(market, book, command.phase)


def uncross(market: Market, command: Uncross) -> None:
    if command.instrument is None:
        _end_fixings(market, command)
        return
    book = market.books.get(command.instrument)
    if book is None or book.phase not in CALL_PHASES or book.holds:
        market.events.append(wrong_phase(book))
    elif refusal := end_call(market, book, command):
        market.events.append(refusal)


def _end_fixings(market: Market, command: Uncross) -> None:
    """A fixing that cannot be priced now goes to the chair, as a balancing."""
    for book in market.books_of(None):
        if book.phase not in (Phase.OPENING, Phase.CLOSING):
            continue
        if (book.holds and book.is_crossed) or end_call(market, book, command):
            change_phase(market, book, Phase.BALANCING)


def end_call(market: Market, book: Book, command: Uncross) -> Refused | None:
    """Trade at the single price and move on. A price outside the band changes nothing."""
    found = single_price(book.ladders[Side.BUY].depth(), book.ladders[Side.SELL].depth())
    if found:
        price = found.drawn(command.draw)
        allowed = band(book.dynamic_reference, command.widen_to_bp or book.terms.dynamic_bp)
        if allowed and not command.any_price and not allowed[0] <= price <= allowed[1]:
            return Refused(None, Reason.DYNAMIC_BAND, *allowed, detail="single_price")
        draw = command.draw if found.low != found.high else None
        market.events.append(
            SinglePriceSet(
                book.instrument, book.phase, price, found.volume, found.low, found.high, draw
            )
        )
        _pair(market, book, price, found.volume)
    if command.widen_to_bp:
        book.overrides[Term.DYNAMIC] = Override(command.widen_to_bp)
        book.refresh_terms()
    change_phase(market, book, Phase.CLOSED if book.phase is Phase.CLOSING else Phase.CONTINUOUS)
    return None


def _pair(market: Market, book: Book, price: int, volume: int) -> None:
    while volume:
        buy, sell = next(iter(book.ladders[Side.BUY])), next(iter(book.ladders[Side.SELL]))
        traded = min(buy.open_volume, sell.open_volume, volume)
        trade(market, book, buy, sell, price, traded, None)
        volume -= traded
