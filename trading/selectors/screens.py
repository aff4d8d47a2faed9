"""What a broker's screen asks every second, and so in as few and cheap queries as it can."""

from typing import Any, NamedTuple

from django.db.models import BigIntegerField, DateField, DateTimeField, TextField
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
    """A market's sequence number, and its `last_changes`."""

    sequence: int
    last: dict[str, int]

    def to_member(self, company_id: int | None) -> int:
        return self._to(f"member:{company_id}")

    def to_trades(self, instrument_id: int) -> int:
        return self._to(f"trades:{instrument_id}")

    def to_all(self) -> int:
        return self.last.get("all", 0)

    def _to(self, subject: str) -> int:
        return max(self.last.get(subject, 0), self.to_all())


_CHANGES = Compiled(
    lambda market: MarketState.objects.filter(pk=market).values_list("sequence", "last_changes"),
    market=TextField(),
)
_MARKETS = Compiled(
    lambda company, now: (
        admissions_in_force(now)
        .filter(membership__company=company)
        .order_by()
        .values_list("market")
    ),
    company=BigIntegerField(),
    now=DateTimeField(),
)
_BOOKS = Compiled(
    lambda market, day: quoted_books(day).filter(market=market).values_list("pk", "sequence"),
    market=TextField(),
    day=DateField(),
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


def changes(market: str) -> Changes:
    """Read it before the parts, so that they are never older than it says."""
    return Changes(*next(iter(_CHANGES.rows(market=market)), (0, {})))


def markets_of(user: User) -> list[Market]:
    admitted = {market for (market,) in _MARKETS.rows(company=user.company_id, now=timezone.now())}
    return [market for market in Market if market in admitted]


def book_sequences(market: str) -> dict[int, int]:
    """The sequence number of each book quoted today, by its id and in the screen's order."""
    return dict(_BOOKS.rows(market=market, day=today()))


def book(pk: int) -> OrderBook:
    return _BOOK.records(pk=pk)[0]


def tape(instrument_id: int) -> list[Any]:
    return _TAPE.rows(instrument=instrument_id)


def own_orders(user: User, market: str) -> list[Any]:
    return _ORDERS.rows(company=user.company_id, market=market)


def own_trades(user: User, market: str) -> list[Any]:
    return _TRADES.rows(company=user.company_id, market=market, day=today())
