"""The live parts of the broker's screen.

What every member sees is rendered once for each change, however many screens ask. The sequence
numbers among the cached functions' arguments serve only to tell one change from the next.
"""

from datetime import date
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.http import Http404
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString

from core.calendar import today
from core.models import User
from core.models.base import Tone
from instruments.models import Instrument
from trading import charts
from trading.choices import Phase
from trading.models import OrderBook
from trading.selectors import books, screens
from trading.views.screen_own import own_part

LEVELS = 5
TONES: dict[str, Tone] = {
    Phase.CONTINUOUS.value: "good",
    Phase.CLOSED.value: "neutral",
    "suspended": "bad",
}


def tone_of(book: OrderBook) -> Tone:
    return TONES.get(book.status, "waiting")


def depth_of(book: OrderBook) -> dict[str, Any]:
    bids, offers = book.depth["buy"], book.depth["sell"]
    return {
        "levels": [pair[:2] for pair in zip_longest(bids, offers, range(LEVELS))],
        "deepest": max((level["volume"] for level in bids + offers), default=1),
    }


def parts_of(
    market: str, pk: int, changes: screens.Changes, user: User, *, seen: int = -1
) -> dict[str, SafeString]:
    """The parts of one book's screen that have changed since the sequence number `seen`."""
    sequences, language = changes.books, translation.get_language()
    if pk not in sequences:
        raise Http404
    book, parts = _book(pk, sequences[pk]), {}
    if max(sequences.values()) > seen or changes.to_all() > seen:
        parts["list"] = _market_list(tuple(sequences.items()), pk, language)
    # An indicative price follows orders beyond the five levels that the book's row holds.
    if (quoted := changes.sequence if _is_call(book) else book.sequence) > seen:
        parts |= _book_parts(book, quoted, language)
    if (traded := changes.to_trades(book.instrument_id)) > seen:
        parts["prices"] = _prices(book.instrument, traded, today(), language)
    if changes.to_member(user.company_id) > seen:
        parts["own"] = own_part(market, user)
    return parts


def _is_call(book: OrderBook) -> bool:
    return book.phase not in (Phase.CLOSED, Phase.CONTINUOUS)


@lru_cache(maxsize=512)
def _book(pk: int, sequence: int) -> OrderBook:
    return screens.book(pk)


@lru_cache(maxsize=128)
def _market_list(books: tuple[tuple[int, int], ...], shown: int, language: str) -> SafeString:
    rows = [_list_row(pk, sequence, pk == shown, language) for pk, sequence in books]
    return render_to_string("trading/screen/list.html", {"rows": rows})


@lru_cache(maxsize=512)
def _list_row(pk: int, sequence: int, is_shown: bool, language: str | None) -> SafeString:
    book = _book(pk, sequence)
    context = {"book": book, "tone": tone_of(book), "is_shown": is_shown}
    return render_to_string("trading/screen/list_row.html", context)


@lru_cache(maxsize=128)
def _book_parts(book: OrderBook, sequence: int, language: str) -> dict[str, SafeString]:
    context = {
        "book": book,
        "tone": tone_of(book),
        "is_call": _is_call(book),
        "indicative": books.preview(book) if _is_call(book) else None,
        **depth_of(book),
    }
    return {
        name: render_to_string(f"trading/screen/{name}.html", context)
        for name in ("quote", "depth")
    }


@lru_cache(maxsize=128)
def _prices(instrument: Instrument, sequence: int, day: date, language: str) -> SafeString:
    chart = charts.trade_prices(instrument)
    if len(chart.series[0].points) < 2:
        chart = charts.settlement_prices(instrument, AnonymousUser())
    context = {"chart": chart, "tape": screens.tape(instrument.pk)}
    return render_to_string("trading/screen/prices.html", context)
