"""Turns the engine's events into rows, and writes them in bulk."""

from collections.abc import Iterable
from typing import NamedTuple

from core import bulk
from trading.engine import commands, events
from trading.engine.words import LIVE_STATES, Phase, Step
from trading.matcher.cache import Cache
from trading.matcher.columns import (
    Row,
    book_columns,
    control_columns,
    market_columns,
    order_columns,
)
from trading.matcher.entries import Entry
from trading.matcher.publisher import Publisher
from trading.matcher.results import outcome
from trading.matcher.totals import Totals
from trading.models import (
    Command,
    MarketState,
    Order,
    OrderBook,
    OrderEvent,
    PhaseChange,
    SinglePrice,
    Trade,
)
from trading.units import decimal, decimal_text


class Applied(NamedTuple):
    """A command that the engine has been through. `at` is the market's time, as text."""

    entry: Entry
    facts: Row
    command: commands.Command
    sequence: int
    at: str
    happened: list[events.Event]


def record(cache: Cache, run: list[Applied]) -> None:
    """Store a run of commands. The cache must stand just as the last of them left it."""
    if run:
        _Recorder(cache, run).write()


class _Recorder:
    def __init__(self, cache: Cache, run: list[Applied]) -> None:
        self.cache, self.run = cache, run
        self.publisher, self.totals = Publisher(cache), Totals()
        self.new_orders: dict[int, Row] = {}
        self.orders: dict[int, Row] = {}
        self.order_events: list[Row] = []
        self.trades: list[Row] = []
        self.phases: list[Row] = []
        self.touched: set[str] = set()
        self.changed: set[str] = set()
        self.single_price_id: int | None = None
        count = sum(type(event) is events.Traded for each in run for event in each.happened)
        self.trade_ids = iter(bulk.next_ids(Trade, count))

    def write(self) -> None:
        for applied in self.run:
            if isinstance(applied.command, commands.Enter):
                self._entered(applied, applied.command)
            for event in applied.happened:
                self._note(applied, event)
        changed = [row for number, row in self.orders.items() if number not in self.new_orders]
        bulk.insert(Order, [row | self.orders[number] for number, row in self.new_orders.items()])
        bulk.update(Order, changed)
        bulk.insert(Trade, self.trades)
        self.totals.write()
        bulk.insert(OrderEvent, self.order_events)
        bulk.insert(PhaseChange, self.phases)
        bulk.update(Command, [self._completed(applied) for applied in self.run])
        self._write_market()
        self.publisher.publish()
        for number, row in self.orders.items():
            if row["state"] not in LIVE_STATES:
                del self.cache.labels[number]

    def _note(self, applied: Applied, event: events.Event) -> None:
        if isinstance(event, events.OrderStepped):
            self._stepped(applied, event)
        elif isinstance(event, events.Traded):
            self._traded(applied, event)
        elif isinstance(event, events.SinglePriceSet):
            self._priced(applied, event)
        elif isinstance(event, events.PhaseChanged):
            self._phase_changed(applied, event)
        elif isinstance(event, events.TradeCancelled):
            trade = Trade.objects.get(market=self.cache.code, serial=event.number)
            trade.state, trade.cancelled_at = Trade.State.CANCELLED, self.cache.market.now
            trade.save(update_fields=["state", "cancelled_at"])
            self.totals.count(vars(trade), -1)
            self.publisher.trade_cancelled(trade, event.instrument, applied.at)

    def _phase_changed(self, applied: Applied, event: events.PhaseChanged) -> None:
        self.touched.add(event.instrument)
        self.cache.phase_since[event.instrument] = applied.at
        self.publisher.phase_changed(event, applied.at)
        row = {
            "instrument_id": self.cache.instrument(event.instrument).pk,
            "at": applied.at,
            "phase": event.phase,
            "is_suspended": event.suspended,
        }
        self.phases.append(row)

    def _completed(self, applied: Applied) -> Row:
        state, result = outcome(applied.command, applied.happened)
        return {
            "id": applied.entry.id,
            "state": state,
            "sequence": applied.sequence,
            "effective_at": applied.at,
            "facts": applied.facts,
            "result": result,
        }

    def _entered(self, applied: Applied, command: commands.Enter) -> None:
        given, stop = applied.entry.particulars, command.stop
        self.new_orders[command.order] = {
            "market": self.cache.code,
            "instrument_id": self.cache.instrument(command.instrument).pk,
            "company_id": command.member,
            "placed_by_id": applied.entry.user_id,
            "on_behalf": command.on_behalf,
            "entered_at": applied.at,
            "side": command.side,
            "volume": command.volume,
            "validity": command.validity,
            "until": command.until,
            "good_until": command.good_until,
            "trigger": stop.trigger if stop else "",
            "trigger_price": decimal_text(stop.price) if stop else None,
            "trigger_instrument_id": self.cache.instrument(stop.instrument).pk if stop else None,
            "auction_id": command.auction.number if command.auction else None,
            "market_maker": command.market_maker,
            "account": given["account"],
            "client_code": given.get("client_code", ""),
            "decision_code": given.get("decision_code", ""),
            "execution_code": given.get("execution_code", ""),
            "algorithm": given.get("algorithm", ""),
            "hedging": given.get("hedging", False),
            "reference": given.get("reference", ""),
        }

    def _stepped(self, applied: Applied, event: events.OrderStepped) -> None:
        order, reason = event.order, event.reason or ""
        # A refused change is on record, but leaves the order as it was.
        if event.step is not Step.REFUSED or event.state not in LIVE_STATES:
            latest = {"reason": reason, "updated_at": applied.at}
            self.orders[order.id] = order_columns(order) | latest
            self.touched.add(order.instrument)
            self.changed.add(f"member:{order.member}")
        row = {
            "order_id": order.id,
            "command_id": applied.entry.id,
            "at": applied.at,
            "step": event.step,
            "reason": reason,
            "state": event.state,
            "price": decimal_text(event.price),
            "open_volume": event.open_volume,
            "priority": event.priority,
            "trade_id": self.trades[-1]["id"] if event.step is Step.TRADED else None,
        }
        self.order_events.append(row)
        self.publisher.order_stepped(order, row)

    def _traded(self, applied: Applied, event: events.Traded) -> None:
        cache, instrument = self.cache, self.cache.instrument(event.instrument)
        row = {
            "id": next(self.trade_ids),
            "market": cache.code,
            "serial": event.number,
            "number": Trade.number_for(cache.code, event.number),
            "command_id": applied.entry.id,
            "instrument_id": instrument.pk,
            "day": cache.market.day,
            "concluded_at": applied.at,
            "price": decimal_text(event.price),
            "volume": event.volume,
            "value": decimal_text(event.price * event.volume * instrument.contract_size),
            "phase": event.phase,
            "single_price_id": None if event.aggressor else self.single_price_id,
            "aggressor": event.aggressor or "",
            "buy_order_id": event.buy.id,
            "sell_order_id": event.sell.id,
            "buyer_id": event.buy.member,
            "seller_id": event.sell.member,
            "buy_account": cache.labels[event.buy.id].account,
            "sell_account": cache.labels[event.sell.id].account,
            "state": Trade.State.CONCLUDED,
            "excluded_from_settlement": event.phase is Phase.AUCTION,
        }
        self.trades.append(row)
        self.totals.count(row)
        self.changed.add(f"trades:{instrument.pk}")
        self.publisher.traded(event, row)

    def _priced(self, applied: Applied, event: events.SinglePriceSet) -> None:
        assert self.cache.market.day is not None
        self.single_price_id = SinglePrice.objects.create(
            instrument=self.cache.instrument(event.instrument),
            command_id=applied.entry.id,
            day=self.cache.market.day,
            at=applied.at,
            phase=event.phase,
            price=decimal(event.price),
            volume=event.volume,
            low=decimal(event.low),
            high=decimal(event.high),
            draw=event.draw or "",
        ).pk

    def _write_market(self) -> None:
        cache, columns = self.cache, market_columns(self.cache.market)
        if all(isinstance(each.command, commands.OrderCommand) for each in self.run):
            self._write_books(self.touched | cache.with_terms_that_run_out())
        else:
            self._write_books({*cache.market.books, *cache.written})
            columns |= control_columns(cache.market)
            self.changed.add("all")
        cache.last_changes |= dict.fromkeys(self.changed, cache.sequence)
        columns |= {"sequence": cache.sequence, "last_changes": cache.last_changes}
        bulk.update(MarketState, [{"market": cache.code, **columns}])

    def _write_books(self, codes: Iterable[str]) -> None:
        cache, at, rows = self.cache, self.run[-1].at, []
        for code in sorted(codes):
            if code not in cache.market.books:
                if cache.written.pop(code, None):
                    OrderBook.objects.filter(instrument__code=code).delete()
                continue
            columns = book_columns(cache.market.books[code])
            if columns != cache.written.get(code):
                cache.written[code] = columns
                self.publisher.book_changed(code, columns, at)
                identity = {"instrument_id": cache.instrument(code).pk, "market": cache.code}
                since = cache.phase_since.setdefault(code, at)
                rows.append(identity | columns | {"sequence": cache.sequence, "phase_since": since})
        bulk.insert(OrderBook, rows, replace_on="instrument_id")
