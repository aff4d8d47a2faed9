"""A member's markets at a glance, for its landing page."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.models import User
from core.ui.cells import Column, Link, badge
from core.ui.sections import Section, table
from core.venues import Market
from trading.models import OrderBook
from trading.selectors.console import busiest_books
from trading.selectors.screens import markets_of
from trading.views.screen import screen_url
from trading.views.screen_parts import tone_of

COLUMNS: list[Column] = [
    (_("Instrument"), lambda book: Link(book.instrument.code, screen_url(book.instrument))),
    (_("Market"), lambda book: Market(book.market)),
    (_("State"), lambda book: badge(book.status_label, tone_of(book))),
    (_("Bid"), lambda book: _best(book, "buy")),
    (_("Offer"), lambda book: _best(book, "sell")),
    (_("Last price"), "last_price"),
    (_("Reference price"), "reference_price"),
]


def own_markets(user: User) -> Iterator[Section]:
    if user.company_id and (books := busiest_books(markets_of(user))):
        yield table(_("The busiest series of your markets"), books, COLUMNS, user)


def _best(book: OrderBook, side: str) -> Decimal | None:
    return next((Decimal(level["price"]) for level in book.depth[side]), None)
