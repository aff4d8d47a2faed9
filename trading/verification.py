"""Replays the journal through a fresh engine, and holds the stored rows against the outcome."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils.module_loading import autodiscover_modules

from trading import engine
from trading.engine import events
from trading.matcher.columns import book_columns, market_columns, order_columns
from trading.matcher.results import outcome
from trading.models import Command, MarketState, Order, OrderBook, Trade
from trading.models.journal import engine_command
from trading.units import decimal

CHUNK = 2000
PROGRESS_EVERY = 50_000
TRADE_FIELDS = [
    "serial", "number", "command_id", "instrument__code", "day", "concluded_at", "price", "volume",
    "value", "phase", "buy_order_id", "sell_order_id", "buyer_id", "seller_id",
]  # fmt: skip


class Difference(Exception):
    """The first stored record that the journal does not bear out."""


@dataclass
class Tally:
    commands: int = 0
    trades: int = 0


Check = Callable[[], str]
_checks: list[Check] = []


def check(function: Check) -> Check:
    """Add a check to `manage.py verify`. Apps do so in their own `verification` module.

    It reads one snapshot of the database, and says what it verified or raises `Difference`.
    """
    _checks.append(function)
    return function


def registered_checks() -> list[Check]:
    autodiscover_modules("verification")
    return _checks


def verify_market(market: str, progress: Callable[[Tally], None] = lambda tally: None) -> Tally:
    """Streams the journal and the trades. It is safe while the market trades."""
    with one_snapshot():
        return _Replay(market).run(progress)


@contextmanager
def one_snapshot() -> Iterator[None]:
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


class _Replay:
    def __init__(self, code: str) -> None:
        self.code, self.market, self.tally = code, engine.Market(), Tally()
        self.trades = Trade.objects.filter(market=code)
        self.stored_trades = _stream(self.trades.values(*TRADE_FIELDS), "serial")
        self.cancelled: set[int] = set()

    def run(self, progress: Callable[[Tally], None]) -> Tally:
        journal = Command.objects.filter(market=self.code, sequence__isnull=False)
        names = ["id", "sequence", "kind", "payload", "facts", "received_at", "state", "result"]
        for entry in _stream(journal.values(*names), "sequence"):
            self.tally.commands += 1
            self._replay(entry)
            if self.tally.commands % PROGRESS_EVERY == 0:
                progress(self.tally)
        if extra := next(self.stored_trades, None):
            raise Difference(f"Trade {extra['number']} is stored, but the journal never makes it.")
        self._check_cancellations()
        self._check_live_orders()
        self._check_books()
        return self.tally

    def _replay(self, entry: dict[str, Any]) -> None:
        name = f"Journal entry {entry['id']}"
        _compare(name, entry, {"sequence": self.tally.commands})
        if entry["state"] == Command.State.FAILED:
            return
        try:
            command = engine_command(entry["id"], entry["kind"], entry["payload"], entry["facts"])
            happened = engine.apply(self.market, command, entry["received_at"])
        except Exception as error:
            raise Difference(f"{name} cannot be replayed: {error!r}.") from error
        for event in happened:
            if isinstance(event, events.Traded):
                self._check_trade(event, entry["id"])
            elif isinstance(event, events.TradeCancelled):
                self.cancelled.add(event.number)
        state, result = outcome(command, happened)
        _compare(name, entry, {"state": state, "result": result})

    def _check_trade(self, event: events.Traded, command_id: int) -> None:
        self.tally.trades += 1
        number = Trade.number_for(self.code, event.number)
        stored = next(self.stored_trades, None)
        if stored is None or stored["serial"] != event.number:
            raise Difference(f"Trade {number} is made by the journal, but is not stored.")
        size = self.market.books[event.instrument].terms.contract_size
        replayed = {
            "number": number,
            "command_id": command_id,
            "instrument__code": event.instrument,
            "day": self.market.day,
            "concluded_at": self.market.now,
            "price": decimal(event.price),
            "volume": event.volume,
            "value": decimal(event.price * event.volume * size),
            "phase": event.phase,
            "buy_order_id": event.buy.id,
            "sell_order_id": event.sell.id,
            "buyer_id": event.buy.member,
            "seller_id": event.sell.member,
        }
        _compare(f"Trade {number}", stored, replayed)

    def _check_cancellations(self) -> None:
        stored = self.trades.filter(state=Trade.State.CANCELLED).values_list("serial", flat=True)
        if odd := self.cancelled ^ set(stored):
            number = Trade.number_for(self.code, min(odd))
            raise Difference(f"Trade {number} differs from the journal on whether it stands.")

    def _check_live_orders(self) -> None:
        expected = dict(self.market.orders)
        for row in Order.objects.live().filter(market=self.code).order_by("id").values():
            name = f"Order {row['id']}"
            if row["id"] not in expected:
                raise Difference(f"{name} is stored as live, but the journal has no such order.")
            order = expected.pop(row["id"])
            _compare(name, row, order_columns(order) | {"price": decimal(order.price)})
        if expected:
            raise Difference(f"Order {min(expected)} is live in the journal, but not as stored.")

    def _check_books(self) -> None:
        rows = OrderBook.objects.filter(market=self.code).select_related("instrument")
        stored = {row.instrument.code: vars(row) for row in rows}
        for code in sorted({*stored, *self.market.books}):
            if code not in stored or code not in self.market.books:
                raise Difference(f"The book of {code} is in only one of the table and the journal.")
            replayed = book_columns(self.market.books[code])
            shown = {name: _as_replayed(stored[code][name], replayed[name]) for name in replayed}
            _compare(f"The book of {code}", shown, replayed)
        state = MarketState.objects.filter(pk=self.code).values().first() or {"sequence": 0}
        replayed = market_columns(self.market) if state.get("clock") else {}
        _compare(f"The market {self.code}", state, replayed | {"sequence": self.tally.commands})


def _stream(rows: QuerySet[Any, Any], key: str) -> Iterator[dict[str, Any]]:
    """In the order of a unique key, a chunk at a time, with no cursor left open."""
    rest = rows = rows.order_by(key)
    while chunk := list(rest[:CHUNK]):
        yield from chunk
        rest = rows.filter(**{f"{key}__gt": chunk[-1][key]})


def _as_replayed(stored: Any, replayed: Any) -> Any:
    """The matcher writes decimals as text."""
    return str(stored) if isinstance(replayed, str) else stored


def _compare(name: str, stored: Any, replayed: dict[str, Any]) -> None:
    for field, value in replayed.items():
        if stored[field] != value:
            raise Difference(f"{name} has {field} {stored[field]}, but the journal gives {value}.")
