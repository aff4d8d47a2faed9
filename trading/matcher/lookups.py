"""Facts from outside the engine, read when a command's turn comes and kept in the journal."""

from dataclasses import replace
from datetime import date, datetime
from functools import cache
from typing import Any

from core.calendar import warsaw_date
from core.rules import Parameter
from core.venues import Market
from instruments.models import Instrument
from instruments.models.instrument import InstrumentQuerySet
from instruments.selectors import reference_prices
from membership.selectors.members import Trader, who_may_trade
from trading.engine.codec import encode
from trading.engine.commands import Listing, StandingTrade
from trading.engine.orders import Order
from trading.engine.words import Phase, Reason
from trading.matcher.cache import Cache
from trading.matcher.entries import Entry
from trading.models import Trade
from trading.models.journal import Kind
from trading.selectors.discretion import caps_on
from trading.terms import terms_for
from trading.units import hundredths

NEEDS_ADMISSION = frozenset({Kind.ENTER, Kind.MODIFY, Kind.ACTIVATE})


class Lookups:
    """Lives for one batch.

    Admission is read here, after the waiting commands, and not when an order is received. A
    suspension that this batch cannot see yet therefore has its removal of orders still to come.
    """

    def __init__(self, cache: Cache, taken: list[Entry], now: datetime) -> None:
        self.cache, self.now = cache, now
        self.market = Market(cache.code)
        self.admissions: dict[Trader, bool] = {}
        entering = [entry for entry in taken if entry.kind == Kind.ENTER]
        self._ask({self._trader(*_asker(entry)) for entry in entering})

    def facts(self, entry: Entry) -> dict[str, Any]:
        if entry.kind in NEEDS_ADMISSION:
            return {} if self._is_admitted(entry) else {"admitted": False}
        if entry.kind == Kind.REMOVE and entry.payload.get("reason") == Reason.STANDING:
            orders = self.cache.market.live_orders(member=entry.company_id)
            return {"orders": [order.id for order in orders if not self._may_stay(order)]}
        if entry.kind == Kind.OPEN:
            day = date.fromisoformat(entry.payload["day"])
            return {"listings": encode(self._listings(Instrument.objects.all(), day, entry))}
        if entry.kind == Kind.LIST:
            code, market = entry.payload["instrument"], self.cache.market
            day = market.day if market.is_open and market.day else warsaw_date(entry.received_at)
            listings = self._listings(Instrument.objects.filter(code=code), day, entry)
            return {"listing": encode(listings.get(code))}
        if entry.kind == Kind.CANCEL_TRADES:
            return self._trades(entry.payload["numbers"])
        return {}

    def _is_admitted(self, entry: Entry) -> bool:
        asked = entry.payload
        if entry.kind != Kind.ENTER:
            order = self.cache.market.orders.get(asked["order"])
            return order is None or self._may_stay(order)
        return asked.get("on_behalf") or self._may_trade(*_asker(entry))

    def _may_stay(self, order: Order) -> bool:
        account = self.cache.labels[order.id].account
        return order.on_behalf or self._may_trade(order.member, order.instrument, account)

    def _may_trade(self, member: int, code: str, account: str) -> bool:
        trader = self._trader(member, code, account)
        if trader not in self.admissions:
            self._ask({trader})
        return self.admissions[trader]

    def _trader(self, member: int, code: str, account: str) -> Trader:
        return member, self.cache.instrument(code).pk, account

    def _ask(self, traders: set[Trader]) -> None:
        if traders:
            admitted = who_may_trade(traders, self.market, at=self.now)
            self.admissions |= {trader: trader in admitted for trader in traders}

    def _listings(self, among: InstrumentQuerySet, day: date, entry: Entry) -> dict[str, Listing]:
        @cache
        def value_of(parameter: Parameter[Any]) -> Any:
            return parameter.at(self.market, entry.received_at)

        quoted = among.filter(market=self.market).quoted_on(day)
        references = reference_prices([each.pk for each in quoted], day)
        caps = caps_on(quoted, day)
        self.cache.instruments |= {each.code: each for each in quoted}
        return {
            each.code: Listing(
                replace(
                    terms_for(self.market, each.period_kind, each.contract_size, value_of),
                    last_day=each.last_trading_day,
                    discretion_cap=caps.get(each.pk),
                ),
                hundredths(references[each.pk]),
                suspended=each.state == Instrument.State.SUSPENDED,
            )
            for each in quoted
        }

    def _trades(self, serials: list[int]) -> dict[str, Any]:
        standing = Trade.objects.standing().filter(market=self.market).order_by("serial")
        named = list(standing.filter(serial__in=serials).select_related("instrument"))
        others = standing.exclude(serial__in=serials).exclude(phase=Phase.AUCTION)
        last_prices = {
            instrument.code: hundredths(last.price)
            for instrument in {trade.instrument for trade in named}
            if (last := others.filter(instrument=instrument).last())
        }
        trades = tuple(
            StandingTrade(
                trade.serial,
                trade.instrument.code,
                trade.day,
                trade.buyer_id,
                trade.seller_id,
                hundredths(trade.price),
                trade.volume,
            )
            for trade in named
        )
        return {"standing": encode(trades), "last_prices": last_prices}


def _asker(entry: Entry) -> tuple[int, str, str]:
    return entry.payload["member"], entry.payload["instrument"], entry.particulars["account"]
