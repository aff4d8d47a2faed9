"""Replays the journal through a fresh engine, and holds the stored rows against the outcome."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from core.verifying import CHUNK, Difference, counted, in_order_of, one_snapshot
from trading import engine, verified_orders
from trading.engine import commands, events
from trading.engine.words import LIVE_STATES, Step
from trading.matcher.columns import Row, book_columns, market_columns
from trading.matcher.results import outcome
from trading.models import Command, MarketState, Order, OrderBook, OrderEvent, PhaseChange, Trade
from trading.models.journal import Kind, engine_command
from trading.selectors.positions import positions, stored_positions
from trading.units import decimal

TRADE_FIELDS = [
    "serial", "number", "command_id", "instrument__code", "day", "concluded_at", "price", "volume",
    "value", "phase", "buy_order_id", "sell_order_id", "buyer_id", "seller_id", "id",
    "aggressor", "buy_account", "sell_account",
]  # fmt: skip
PHASE_FIELDS = ["id", "instrument__code", "at", "phase", "is_suspended"]


@dataclass
class Tally:
    commands: int = 0
    orders: int = 0
    trades: int = 0


def verify_market(market: str) -> Tally:
    """Streams the journal, orders and trades. It is safe while the market trades."""
    with one_snapshot():
        return _Replay(market).run()


class _Replay:
    def __init__(self, code: str) -> None:
        self.code, self.market, self.tally = code, engine.Market(), Tally()
        self.trades = Trade.objects.filter(market=code)
        self.stored_trades = in_order_of("serial", self.trades.values(*TRADE_FIELDS))
        steps = OrderEvent.objects.filter(order__market=code)
        self.stored_events = in_order_of("id", steps.values(*verified_orders.EVENT_FIELDS))
        phases = PhaseChange.objects.filter(instrument__market=code)
        self.stored_phases = in_order_of("id", phases.values(*PHASE_FIELDS))
        self.cancelled: set[int] = set()
        self.last_trade_id: int | None = None
        # The rows that orders must have. Those that have ended are compared a chunk at a time.
        self.live: dict[int, Row] = {}
        self.ended: list[Row] = []

    def run(self) -> Tally:
        journal = Command.objects.filter(market=self.code, sequence__isnull=False)
        entries = in_order_of("sequence", journal.values())
        for entry in counted(entries, self.code, "commands"):
            self.tally.commands += 1
            self._replay(entry)
            if len(self.ended) >= CHUNK:
                _check_orders(self.ended)
                self.ended = []
        if extra := next(self.stored_trades, None):
            raise Difference(f"Trade {extra['number']} is stored, but the journal never makes it.")
        if extra := next(self.stored_events, None):
            raise Difference(f"{_event_name(extra)} is stored, but the journal never makes it.")
        if extra := next(self.stored_phases, None):
            raise Difference(f"Phase change {extra['id']} is stored, but is not in the journal.")
        self._check_cancellations()
        _check_orders([*self.ended, *self.live.values()])
        self._check_no_other_orders(journal)
        self._check_books()
        _check_positions(self.code)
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
        if isinstance(command, commands.Enter):
            self.tally.orders += 1
            self.live[command.order] = verified_orders.as_entered(command, entry, self.market.now)
        stepped = set()
        for event in happened:
            if isinstance(event, events.OrderStepped):
                self._check_step(event, entry["id"])
                stepped.add(event.order.id)
            elif isinstance(event, events.Traded):
                self._check_trade(event, entry["id"])
            elif isinstance(event, events.PhaseChanged):
                self._check_phase(event)
            elif isinstance(event, events.TradeCancelled):
                self.cancelled.add(event.number)
        self.ended += [self.live.pop(n) for n in sorted(stepped) if n not in self.market.orders]
        state, result = outcome(command, happened)
        _compare(name, entry, {"state": state, "result": result, "effective_at": self.market.now})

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
            "aggressor": event.aggressor or "",
            "buy_account": self.live[event.buy.id]["account"],
            "sell_account": self.live[event.sell.id]["account"],
        }
        self.last_trade_id = stored["id"]
        _compare(f"Trade {number}", stored, replayed)

    def _check_cancellations(self) -> None:
        stored = self.trades.filter(state=Trade.State.CANCELLED).values_list("serial", flat=True)
        if odd := self.cancelled ^ set(stored):
            number = Trade.number_for(self.code, min(odd))
            raise Difference(f"Trade {number} differs from the journal on whether it stands.")

    def _check_step(self, event: events.OrderStepped, command_id: int) -> None:
        number, now = event.order.id, self.market.now
        stored = next(self.stored_events, None)
        if stored is None or stored["order_id"] != number:
            raise Difference(f"Order {number} lacks the event {event.step} that the journal gives.")
        trade_id = self.last_trade_id if event.step is Step.TRADED else None
        replayed = verified_orders.as_event(event, command_id, now, trade_id)
        _compare(_event_name(stored), stored, replayed)
        # A refused change is on record, but leaves the order as it was.
        if event.step is not Step.REFUSED or event.state not in LIVE_STATES:
            self.live[number] |= verified_orders.as_left_by(event, now)

    def _check_phase(self, event: events.PhaseChanged) -> None:
        if (stored := next(self.stored_phases, None)) is None:
            raise Difference(f"A phase change of {event.instrument} is missing.")
        replayed = {
            "instrument__code": event.instrument,
            "at": self.market.now,
            "phase": event.phase,
            "is_suspended": event.suspended,
        }
        _compare(f"Phase change {stored['id']}", stored, replayed)

    def _check_no_other_orders(self, journal: QuerySet[Command]) -> None:
        stored = Order.objects.filter(market=self.code)
        if stored.count() != self.tally.orders:
            entered = journal.filter(kind=Kind.ENTER).exclude(state=Command.State.FAILED)
            extra = stored.filter(~Exists(entered.filter(pk=OuterRef("pk")))).earliest("id")
            raise Difference(f"Order {extra.pk} is stored, but the journal never enters it.")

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


def _check_orders(expected: list[Row]) -> None:
    for start in range(0, len(expected), CHUNK):
        chunk = expected[start : start + CHUNK]
        found = Order.objects.filter(pk__in=[order["id"] for order in chunk]).order_by()
        stored = {row["id"]: row for row in found.values(*chunk[0])}
        for order in chunk:
            if order["id"] not in stored:
                raise Difference(f"Order {order['id']} is in the journal, but is not stored.")
            _compare(f"Order {order['id']}", stored[order["id"]], order)


def _check_positions(market: str) -> None:
    summed = positions(Trade.objects.filter(market=market))
    if odd := set(summed) ^ set(stored_positions(market)):
        member, code = min((each.member, each.instrument) for each in odd)
        raise Difference(f"The position of {member} in {code} is not the sum of its trades.")


def _event_name(event: Row) -> str:
    return f"Event {event['id']} of order {event['order_id']}"


def _as_replayed(stored: Any, replayed: Any) -> Any:
    """The matcher writes decimals as text."""
    return str(stored) if isinstance(replayed, str) else stored


def _compare(name: str, stored: Any, replayed: dict[str, Any]) -> None:
    for field, value in replayed.items():
        if stored[field] != value:
            raise Difference(f"{name} has {field} {stored[field]}, but the journal gives {value}.")
