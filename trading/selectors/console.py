"""What the session's chair watches."""

from collections.abc import Sequence
from datetime import date, datetime

from django.db.models import QuerySet

from core.calendar import today
from core.models import AuditEntry
from instruments.models import Instrument
from trading.choices import Phase
from trading.models import OrderBook


def quoted_books(day: date | None = None) -> QuerySet[OrderBook]:
    """The books of today's series, by product and then from the nearest delivery."""
    books = OrderBook.objects.filter(instrument__in=Instrument.objects.quoted_on(day or today()))
    order = ["product", "period_kind", "delivery_start", "code"]
    return books.select_related("instrument").order_by(*(f"instrument__{name}" for name in order))


def liveliness(book: OrderBook) -> tuple[bool, int]:
    return book.phase == Phase.CONTINUOUS, len(book.depth["buy"]) + len(book.depth["sell"])


def busiest_books(markets: Sequence[str]) -> list[OrderBook]:
    """The liveliest book of each market in turn."""
    quoted = quoted_books().filter(market__in=markets)
    by_market = ([book for book in quoted if book.market == market] for market in markets)
    return [max(books, key=liveliness) for books in by_market if books]


def balancings() -> QuerySet[OrderBook]:
    return OrderBook.objects.filter(phase=Phase.BALANCING).select_related("instrument")


def extended_until(book: OrderBook) -> datetime | None:
    """The end that the chair last announced for the present balancing."""
    entries = AuditEntry.objects.about(book).filter(action="market.balancing_extended")
    latest = entries.filter(at__gte=book.phase_since).order_by("-id").first()
    return datetime.fromisoformat(latest.details["until"]) if latest else None
