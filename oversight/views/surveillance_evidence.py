"""An alert's evidence as a chart and tables."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import TypeVar

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import at_warsaw
from core.models import User
from core.text import phrase
from core.ui.cells import Column, Link, page_url
from core.ui.charts import Chart, Mark, Series, Threshold
from core.ui.sections import Section, itself, table
from oversight.models import Alert
from oversight.selectors import surveillance
from trading.models import Order, OrderRatio, Trade

T = TypeVar("T")
MOST_POINTS, MOST_ROWS, RATIO_DAYS = 400, 100, 20
NAME_AND_VALUE: Sequence[Column] = [(_("Measure"), itemgetter(0)), (_("Value"), itemgetter(1))]


def sections(alert: Alert, user: User) -> Iterator[Section]:
    yield from (chart.section() for chart in charts(alert))
    found = surveillance.figures_of(alert)
    yield table(_("What was found"), found, NAME_AND_VALUE, user)
    if orders := surveillance.pulled_orders_of(alert):
        columns: list[Column] = [
            (_("Order"), lambda each: Link(str(each.order), page_url(Order(pk=each.order), user))),
            (_("Side"), "side"),
            (_("Price"), "price"),
            (_("Volume pulled"), "volume"),
            (_("On the market since"), "placed_at"),
            (_("Pulled at"), "pulled_at"),
        ]
        yield table(_title(_("Pulled orders"), orders), orders[:MOST_ROWS], columns, user)
    if alert.trade_ids:
        columns = [(_("Trade"), itself), "concluded_at", "buyer", "seller", "price", "volume"]
        trades = surveillance.trades_of(alert)[:MOST_ROWS]
        yield table(_title(_("Trades"), alert.trade_ids), trades, [*columns, "state"], user)
    applied = surveillance.thresholds_of(alert)
    yield table(_("Thresholds for that session"), applied, NAME_AND_VALUE, user)


def charts(alert: Alert) -> list[Chart]:
    return _ratio_charts(alert) if alert.pattern == Alert.Pattern.RATIO else [_price_chart(alert)]


def _title(title: StrOrPromise, rows: Sequence[object]) -> StrOrPromise:
    template = _("%(title)s: the first %(shown)s of %(count)s")
    cut = phrase(template, title=title, shown=MOST_ROWS, count=len(rows))
    return cut if len(rows) > MOST_ROWS else title


def _price_chart(alert: Alert) -> Chart:
    session = Trade.objects.filter(instrument=alert.instrument, day=alert.day).order_by("serial")
    prices = list(session.values_list("concluded_at", "price"))
    series = [Series(_("The session's trades"), _thinned(prices, MOST_POINTS), "steps")]
    suspect = list(session.filter(pk__in=alert.trade_ids).values_list("concluded_at", "price"))
    marks = [Mark(_("Trades in this alert"), *point) for point in _thinned(suspect, MOST_ROWS)]
    if orders := surveillance.pulled_orders_of(alert):
        largest = max(orders, key=lambda each: each.volume)
        label = phrase(_("Largest pulled order: %(side)s %(volume)s"), **vars(largest))
        # An order carried over from an earlier day would stretch the axis beyond the session.
        since = largest.placed_at if largest.placed_at >= at_warsaw(alert.day) else prices[0][0]
        series.append(Series(label, [(since, largest.price), (largest.pulled_at, largest.price)]))
    thresholds = []
    if without := alert.figures.get("price_without"):
        thresholds.append(Threshold(surveillance.FIGURES["price_without"], Decimal(without)))
    title = phrase(_("Prices of %(code)s on %(day)s"), code=alert.instrument, day=alert.day)
    return Chart(title, series, thresholds, marks)


def _ratio_charts(alert: Alert) -> list[Chart]:
    own = OrderRatio.objects.filter(company=alert.member, instrument=alert.instrument)
    days = list(own.filter(day__lte=alert.day).order_by("-day")[:RATIO_DAYS])[::-1]
    return [
        Chart(
            surveillance.FIGURES[name],
            [Series(alert.member.name, [(each.day, getattr(each, name)) for each in days], "bars")],
            [Threshold(surveillance.FIGURES[f"max_{name}"], most)],
        )
        for name in ("by_number", "by_volume")
        if (most := alert.figures[f"max_{name}"]) is not None
    ]


def _thinned(points: Sequence[T], most: int) -> Sequence[T]:
    """Evenly spread, and with the last, which is where the session ended."""
    return points[:: -(len(points) // most + 1)][::-1]
