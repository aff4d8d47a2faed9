"""Prices in force, for making many charges with few queries."""

from datetime import date
from decimal import Decimal
from typing import Any

from core.calendar import at_warsaw
from core.money import round_to_grosz
from core.rules import Timeline
from core.venues import Market, Venue
from fees.choices import Fee
from fees.models import Charge
from fees.rules import ITEMS, PRICES


def scope_of(code: str) -> Venue | Market:
    return Market(code) if code in Market.values else Venue(code)


def new_charge(*, unit_price: Decimal, quantity: int = 1, **fields: Any) -> Charge:
    net = round_to_grosz(quantity * unit_price)
    return Charge(unit_price=unit_price, quantity=quantity, net=net, **fields)


class Tariff:
    """Reads each price's history once. A scope is a venue or a market."""

    def __init__(self) -> None:
        self._timelines: dict[tuple[Fee, str], Timeline[Decimal]] = {}

    def has(self, fee: Fee, scope: str) -> bool:
        return (fee, scope_of(scope)) in ITEMS

    def timeline(self, fee: Fee, scope: str) -> Timeline[Decimal]:
        if (fee, scope) not in self._timelines:
            self._timelines[fee, scope] = PRICES[fee].timeline(scope)
        return self._timelines[fee, scope]

    def price(self, fee: Fee, scope: str, day: date) -> Decimal:
        """Amendments start and end at midnight, so a day has one price."""
        return self.timeline(fee, scope).at(at_warsaw(day))

    def charge(self, fee: Fee, scope: str, day: date, **fields: Any) -> Charge:
        """An unsaved charge, at the day's price unless `unit_price` is given."""
        where = scope_of(scope)
        fields.setdefault("unit_price", self.price(fee, scope, day))
        return new_charge(
            fee=fee,
            item=ITEMS[fee, where],
            venue=where.venue if isinstance(where, Market) else where,
            market=where if isinstance(where, Market) else "",
            day=day,
            **fields,
        )
