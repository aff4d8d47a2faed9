"""Listing, the checks before the open, the open and the close."""

from datetime import date, timedelta

from trading.engine import cover, powers
from trading.engine.book import Book, Stake
from trading.engine.calls import end_call
from trading.engine.checks import check_terms, wrong_phase
from trading.engine.commands import Close, Delist, Halt, List, Listing, Open, Resume, Uncross
from trading.engine.events import BookClosed, Refused
from trading.engine.market import Market
from trading.engine.phases import change_phase
from trading.engine.words import Phase, Reason, Side, State, Validity

LISTING_SUSPENDED = "listing"


def list_book(market: Market, command: List) -> None:
    if command.listing is None:
        return
    is_new = command.instrument not in market.books
    book = _renew(market, command.instrument, command.listing)
    if is_new and market.is_open:
        change_phase(market, book, Phase.CONTINUOUS)


def delist(market: Market, command: Delist) -> None:
    for book in market.books_of(command.instrument):
        for order in market.live_orders(book.instrument):
            market.remove(order, Reason.DELISTED)
        change_phase(market, book, Phase.CLOSED)
        del market.books[book.instrument]


def open_market(market: Market, command: Open) -> None:
    if market.is_open:
        market.events.append(Refused(None, Reason.WRONG_PHASE, detail="open"))
        return
    if command.day != market.day:
        for book in market.books.values():
            for member, stake in book.stakes.items():
                book.stakes[member] = Stake(stake.position)
    market.day, market.is_open = command.day, True
    books = [_renew(market, code, command.listings[code]) for code in sorted(command.listings)]
    _expire_through(market, command.day - timedelta(days=1))
    _check_resting_orders(market)
    cover.remove_uncovered(market)
    for book in books:
        if command.fixing:
            change_phase(market, book, Phase.OPENING)
        else:  # The close may have cut a balancing short, and left the book crossed.
            change_phase(market, book, Phase.BALANCING if book.is_crossed else Phase.CONTINUOUS)


def close_market(market: Market, command: Close) -> None:
    if not market.is_open or market.day is None:
        market.events.append(wrong_phase(None))
        return
    market.is_open = False
    for book in market.books_of(None):
        if book.phase is Phase.CLOSING and not book.holds:
            end_call(market, book, Uncross(command.draw))
        change_phase(market, book, Phase.CLOSED)
        bid, offer = book.ladders[Side.BUY].best, book.ladders[Side.SELL].best
        market.events.append(BookClosed(book.instrument, bid, offer))
        book.overrides = {term: each for term, each in book.overrides.items() if each.until}
        book.refresh_terms()
    for order in market.live_orders():
        if order.state is State.DORMANT or order.validity not in (Validity.DATE, Validity.EXPIRY):
            market.expire(order)
    _expire_through(market, market.day)


def _renew(market: Market, instrument: str, listing: Listing) -> Book:
    book = market.books.get(instrument)
    if book is None:
        book = market.books[instrument] = Book(instrument, listing.terms)
    book.listed_terms, book.reference = listing.terms, listing.reference
    book.refresh_terms()
    if listing.suspended:
        powers.halt(market, Halt(LISTING_SUSPENDED, instrument))
    else:
        powers.resume(market, Resume(LISTING_SUSPENDED, instrument))
    return book


def _expire_through(market: Market, day: date) -> None:
    """End the orders whose last day, or whose series' last day, is this one or earlier."""
    ended = {
        code
        for code, book in market.books.items()
        if book.terms.last_day is not None and book.terms.last_day <= day
    }
    for order in market.live_orders():
        if order.instrument in ended or (order.good_until and order.good_until <= day):
            market.expire(order)


def _check_resting_orders(market: Market) -> None:
    """SZO §35.3; EUA 2018; OTF §63.13."""
    for order in market.live_orders():
        book = market.books[order.instrument]
        if order.state is State.RESTING and (
            refusal := check_terms(book, order, order.price, order.open_volume)
        ):
            if book.terms.parks_outliers:
                market.park(order, refusal.reason)
            else:
                market.remove(order, refusal.reason)
