"""The pictures of a market."""

from typing import Any

from django.db.models import BigIntegerField, DateField
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.compiled import Compiled
from core.selectors import Visitor
from core.text import phrase
from core.ui.charts import Chart, Mark, Series
from instruments import selectors as instruments
from instruments.models import Instrument
from trading.choices import Phase
from trading.models import Trade
from trading.selectors import books

DAYS_SHOWN = 60
TRADES_SHOWN = 120
_LATEST: Compiled[Any] = Compiled(
    lambda instrument, day: (
        Trade.objects.standing()
        .filter(instrument=instrument, day=day)
        .exclude(phase=Phase.AUCTION)  # OTF §87.1
        .order_by("-serial")
        .values_list("concluded_at", "price")[:TRADES_SHOWN]
    ),
    instrument=BigIntegerField(),
    day=DateField(),
)


def settlement_prices(instrument: Instrument, visitor: Visitor) -> Chart:
    results = instruments.results(visitor).filter(instrument=instrument)
    priced = results.exclude(settlement_price=None).values_list("day", "settlement_price")
    points = [(day, price) for day, price in priced.order_by("-day")[:DAYS_SHOWN] if price]
    return Chart(_("Daily settlement prices"), [Series(_("Price (PLN)"), points[::-1])])


def trade_prices(instrument: Instrument) -> Chart:
    points = _LATEST.rows(instrument=instrument.pk, day=today())
    return Chart(_("Today's trades"), [Series(_("Price (PLN)"), points[::-1], "steps")])


def supply_and_demand(instrument: Instrument, found: books.Preview | None) -> Chart:
    curve = books.supply_and_demand(instrument)
    # An order to buy counts at its limit and below, so demand is drawn from the right.
    demand = [(price, volume) for price, volume, _supply in reversed(curve)]
    supply = [(price, volume) for price, _demand, volume in curve]
    marks = [
        Mark(phrase(_("Indicative price: %(price)s"), price=price), price, found.volume)
        for price in (sorted({found.low, found.high}) if found else [])
        if found
    ]
    series = [Series(_("Demand"), demand, "steps"), Series(_("Supply"), supply, "steps")]
    return Chart(_("Supply and demand, in contracts at each price"), series, marks=marks)
