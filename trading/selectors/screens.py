"""What a broker's screen asks every second, and so in as few and cheap queries as it can."""

from typing import Any, NamedTuple

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import BigIntegerField, DateField, DateTimeField, Exists, QuerySet, TextField
from django.utils import timezone

from core.calendar import today
from core.compiled import Compiled
from core.models import User
from core.venues import Market
from membership.selectors import admissions_in_force
from trading.models import MarketState, Order, OrderBook, Trade
from trading.selectors.console import quoted_books

OWN_ROWS, TAPE_LENGTH = 30, 6
_ORDER_FIELDS = ("pk", "instrument__code", "side", "price", "open_volume", "state", "on_behalf")
_TRADE_FIELDS = ("pk", "instrument__code", "concluded_at", "price", "volume", "state")


class Changes(NamedTuple):
    """A market's sequence number and `last_changes`, as one member may see them."""

    sequence: int
    last: dict[str, int]
    # The sequence number of each book quoted today, by its id and in the screen's order.
    books: dict[int, int]

    def to_member(self, company_id: int | None) -> int:
        return self._to(f"member:{company_id}")

    def to_trades(self, instrument_id: int) -> int:
        return self._to(f"trades:{instrument_id}")

    def to_all(self) -> int:
        return self.last.get("all", 0)

    def _to(self, subject: str) -> int:
        return max(self.last.get(subject, 0), self.to_all())


def _admissions(company: Any, now: Any) -> QuerySet[Any]:
    return admissions_in_force(now).filter(membership__company=company).order_by()


def _changes(market: Any, company: Any, now: Any, day: Any) -> QuerySet[Any, Any]:
    books = quoted_books(day).filter(market=market)
    is_admitted = Exists(_admissions(company, now).filter(market=market))
    return MarketState.objects.filter(is_admitted, pk=market).values_list(
        "sequence",
        "last_changes",
        ArraySubquery(books.values("pk")),
        ArraySubquery(books.values("sequence")),
    )


_CHANGES = Compiled(
    _changes, market=TextField(), company=BigIntegerField(), now=DateTimeField(), day=DateField()
)
_MARKETS = Compiled(
    lambda company, now: _admissions(company, now).values_list("market"),
    company=BigIntegerField(),
    now=DateTimeField(),
)
_BOOK = Compiled(
    lambda pk: OrderBook.objects.filter(pk=pk).select_related("instrument"), pk=BigIntegerField()
)
_ORDERS = Compiled(
    lambda company, market: (
        Order.objects.live()
        .filter(company=company, market=market)
        .values_list(*_ORDER_FIELDS)[:OWN_ROWS]
    ),
    company=BigIntegerField(),
    market=TextField(),
)
_TRADES: Compiled[Any] = Compiled(
    lambda company, market, day: (
        Trade.objects.of(company)
        .filter(market=market, day=day)
        .values_list(*_TRADE_FIELDS, "buyer", "seller")[:OWN_ROWS]
    ),
    company=BigIntegerField(),
    market=TextField(),
    day=DateField(),
)
_TAPE: Compiled[Any] = Compiled(
    lambda instrument: (
        Trade.objects.standing()
        .filter(instrument=instrument)
        .order_by("-serial")
        .values_list("concluded_at", "price", "volume")[:TAPE_LENGTH]
    ),
    instrument=BigIntegerField(),
)


def changes(market: str, user: User) -> Changes:
    """Read it before the parts, so that they are never older than it says.

    It lists no book if the user's company is not admitted to the market.
    """
    asked = {"market": market, "company": user.company_id, "now": timezone.now(), "day": today()}
    for sequence, last, ids, sequences in _CHANGES.rows(**asked):
        return Changes(sequence, last, dict(zip(ids, sequences, strict=True)))
    return Changes(0, {}, {})


def markets_of(user: User) -> list[Market]:
    admitted = {market for (market,) in _MARKETS.rows(company=user.company_id, now=timezone.now())}
    return [market for market in Market if market in admitted]


def book(pk: int) -> OrderBook:
    return _BOOK.records(pk=pk)[0]


def tape(instrument_id: int) -> list[Any]:
    return _TAPE.rows(instrument=instrument_id)


def own_orders(user: User, market: str) -> list[Any]:
    return _ORDERS.rows(company=user.company_id, market=market)


def own_trades(user: User, market: str) -> list[Any]:
    return _TRADES.rows(company=user.company_id, market=market, day=today())
