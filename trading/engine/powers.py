"""The exchange's powers over books and members (SZO §38–40; OTF §64a, §73, §79)."""

from heapq import heappop

from trading.engine.book import Book
from trading.engine.checks import wrong_phase
from trading.engine.commands import (
    Announce,
    Block,
    ChangeTerm,
    Halt,
    Remove,
    Resume,
    SetLimits,
    SetQuoting,
    Unblock,
)
from trading.engine.market import NEVER, Market
from trading.engine.phases import change_phase
from trading.engine.words import Phase


def halt(market: Market, command: Halt) -> None:
    """A suspension freezes the book in its phase, so session orders outlive it."""
    for book in _named_books(market, command.instrument):
        was_suspended = bool(book.holds)
        book.holds[command.cause] = command.until
        if not was_suspended:
            market.report_phase(book)
    market.wake_at(command.until)


def resume(market: Market, command: Resume) -> None:
    """Trading may restart through a balancing (RIF 2015 §8.5)."""
    for book in market.books_of(command.instrument):
        if command.cause in book.holds:
            if command.balancing and book.phase is Phase.CONTINUOUS:
                change_phase(market, book, Phase.BALANCING)
            _release(market, book, command.cause)


def change_term(market: Market, command: ChangeTerm) -> None:
    """Orders already resting are checked against the new value before the next open."""
    for book in _named_books(market, command.instrument):
        if command.override:
            book.overrides[command.term] = command.override
            market.wake_at(command.override.until)
        else:
            book.overrides.pop(command.term, None)
        book.refresh_terms()


def announce(market: Market, command: Announce) -> None:
    for book in _named_books(market, command.instrument):
        book.announced_price = command.price


def remove(market: Market, command: Remove) -> None:
    chosen = None if command.orders is None else set(command.orders)
    for order in market.live_orders(command.instrument, command.member):
        if chosen is None or order.id in chosen:
            market.remove(order, command.reason)


def block(market: Market, command: Block) -> None:
    market.blocks.add((command.member, command.instrument))


def unblock(market: Market, command: Unblock) -> None:
    market.blocks.discard((command.member, command.instrument))


def set_quoting(market: Market, command: SetQuoting) -> None:
    others = {pair for pair in market.makers if pair[0] != command.member}
    market.makers = others | {(command.member, code) for code in command.instruments}


def set_limits(market: Market, command: SetLimits) -> None:
    market.limits[command.member] = command.limits


def end_what_ran_out(market: Market) -> None:
    """Timed orders, halts and changed terms are gone at their `until`."""
    market.next_due = NEVER
    while market.timed and market.timed[0][0] <= market.now:
        if order := market.orders.get(heappop(market.timed)[1]):
            market.expire(order)
    if market.timed:
        market.wake_at(market.timed[0][0])
    for book in market.books_of(None):
        for cause, until in list(book.holds.items()):
            if until and until <= market.now:
                _release(market, book, cause)
            else:
                market.wake_at(until)
        for term, override in list(book.overrides.items()):
            if override.until and override.until <= market.now:
                del book.overrides[term]
                book.refresh_terms()
            else:
                market.wake_at(override.until)


def _release(market: Market, book: Book, cause: str) -> None:
    del book.holds[cause]
    if not book.holds:
        market.report_phase(book)


def _named_books(market: Market, instrument: str | None) -> list[Book]:
    books = market.books_of(instrument)
    if instrument is not None and not books:
        market.events.append(wrong_phase(None))
    return books
