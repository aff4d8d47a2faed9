"""A market in memory, and how it is rebuilt from its rows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import F, Sum

from instruments.models import Instrument
from trading.engine import Book, Market
from trading.engine.codec import decode
from trading.engine.limits import Limits
from trading.engine.market import DAWN
from trading.engine.orders import Order as EngineOrder
from trading.engine.orders import Stop
from trading.engine.terms import Override, Term, Terms
from trading.engine.words import Phase, Side, State, Trigger, Validity
from trading.matcher.columns import book_columns
from trading.models import MarketState, Order, OrderBook, PositionTotal, Trade
from trading.units import hundredths


class Label(NamedTuple):
    """What trades and the feed say of an order, beyond what the engine knows."""

    account: str
    reference: str


@dataclass
class Cache:
    """True to the database for as long as `sequence` equals that of the market's row."""

    code: str
    sequence: int
    market: Market
    labels: dict[int, Label] = field(default_factory=dict)
    # Each book's row as last written, and when its phase began.
    written: dict[str, dict[str, Any]] = field(default_factory=dict)
    phase_since: dict[str, str] = field(default_factory=dict)
    instruments: dict[str, Instrument] = field(default_factory=dict)
    last_changes: dict[str, int] = field(default_factory=dict)

    def instrument(self, code: str) -> Instrument:
        """Only for what never changes: its id, code and size."""
        if code not in self.instruments:
            self.instruments[code] = Instrument.objects.get(code=code)
        return self.instruments[code]

    def with_terms_that_run_out(self) -> set[str]:
        """The books that time alone can change, without any event."""
        return {code for code, row in self.written.items() if row["overrides"] or row["holds"]}


def load(state: MarketState) -> Cache:
    market = Market(
        now=state.clock or DAWN,
        day=state.day,
        is_open=state.is_open,
        last_priority=state.last_priority,
        last_trade_number=state.last_trade_serial,
        limits={int(member): decode(Limits, each) for member, each in state.limits.items()},
        makers={(member, instrument) for member, instrument in state.makers},
        blocks={(member, instrument) for member, instrument in state.blocks},
    )
    cache = Cache(state.market, state.sequence, market, last_changes=dict(state.last_changes))
    for row in OrderBook.objects.filter(market=state.market).select_related("instrument"):
        cache.phase_since[row.instrument.code] = row.phase_since.isoformat()
        cache.instruments[row.instrument.code] = row.instrument
        market.restore_book(_book(row))
    for values in _live_orders(state.market):
        market.restore_order(_order(values))
        cache.labels[values["id"]] = Label(values["account"], values["reference"])
    _restore_stakes(cache)
    cache.written = {code: book_columns(book) for code, book in market.books.items()}
    return cache


def _book(row: OrderBook) -> Book:
    return Book(
        row.instrument.code,
        decode(Terms, row.listed_terms),
        hundredths(row.reference_price),
        hundredths(row.last_price),
        hundredths(row.announced_price),
        Phase(row.phase),
        {cause: until and datetime.fromisoformat(until) for cause, until in row.holds.items()},
        {Term(term): decode(Override, each) for term, each in row.overrides.items()},
    )


def _live_orders(market: str) -> Iterable[Mapping[str, Any]]:
    orders = Order.objects.live().filter(market=market).order_by("priority")
    return orders.annotate(
        code=F("instrument__code"), watched=F("trigger_instrument__code")
    ).values()


def _order(row: Mapping[str, Any]) -> EngineOrder:
    stop = None
    if row["trigger"]:
        stop = Stop(Trigger(row["trigger"]), hundredths(row["trigger_price"]), row["watched"])
    return EngineOrder(
        id=row["id"],
        instrument=row["code"],
        member=row["company_id"],
        side=Side(row["side"]),
        price=hundredths(row["price"]),
        open_volume=row["open_volume"],
        validity=Validity(row["validity"]),
        until=row["until"],
        good_until=row["good_until"],
        stop=stop,
        market_maker=row["market_maker"],
        on_behalf=row["on_behalf"],
        auction=row["auction_id"],
        state=State(row["state"]),
        stop_met=row["stop_met"],
        filled_volume=row["filled_volume"],
        priority=row["priority"],
        priority_at=row["priority_at"],
    )


def _restore_stakes(cache: Cache) -> None:
    books = {cache.instrument(code).pk: book for code, book in cache.market.books.items()}
    totals = PositionTotal.objects.filter(instrument__in=books)
    for series, member, net in totals.values_list("instrument", "company", F("bought") - F("sold")):
        books[series].stakes[member].position += net
    if cache.market.day is None:
        return
    trades: Any = Trade.objects.standing().filter(instrument__in=books, day=cache.market.day)
    sums = {"contracts": Sum("volume"), "amount": Sum(F("price") * F("volume"))}
    for bought in trades.values("instrument", "buyer").annotate(**sums):
        stake = books[bought["instrument"]].stakes[bought["buyer"]]
        stake.bought_amount_today = hundredths(bought["amount"])
    for sold in trades.values("instrument", "seller").annotate(**sums):
        stake = books[sold["instrument"]].stakes[sold["seller"]]
        stake.sold_amount_today = hundredths(sold["amount"])
        stake.sold_volume_today = sold["contracts"]
