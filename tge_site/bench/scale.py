"""A month of heavy trading, at a tenth of its size and then whole."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.db import connection
from django.urls import reverse

from fees.models import Charge, Invoice
from fees.services import billing, charges
from tge_site.bench import history, lists
from tge_site.bench.client import Client, with_token
from tge_site.bench.exchange import BENCH, Exchange
from tge_site.bench.figures import Figure, Unsound, seconds_of
from tge_site.bench.rig import Rig
from tge_site.launcher.processes import Child, last_line, python_module, wait_until
from trading.models import Command, Order, Trade
from trading.services import orders

GROWTH = 10
SLOWEST_SHOWN = 3


@dataclass
class Month:
    """Seconds by step, megabytes by process, and what there was to work on."""

    seconds: dict[str, float] = field(default_factory=dict)
    megabytes: dict[str, float] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    pages: dict[str, lists.Timing] = field(default_factory=dict)


def measure(
    rig: Rig, exchange: Exchange, order_count: int, sessions: int, *, thorough: bool
) -> Iterator[Figure]:
    whole = _live_a_month(rig, exchange, order_count, sessions, thorough)
    yield from _figures_of(whole)
    if thorough:
        tenth = _live_a_month(rig, exchange, order_count // GROWTH, sessions, thorough)
        yield from _growth(tenth, whole)


def _figures_of(whole: Month) -> Iterator[Figure]:
    slowest = sorted(whole.pages, key=lambda name: -whole.pages[name].milliseconds)
    yield Figure(
        "slowest_list_ms",
        f"The slowest of {len(slowest)} lists, with {whole.counts['orders']:,} orders",
        whole.pages[slowest[0]].milliseconds,
        "ms",
        at_most=300,
        details={name: round(whole.pages[name].milliseconds) for name in slowest[:SLOWEST_SHOWN]},
    )
    label = "From starting the matcher to its first results"
    yield Figure("restart_seconds", label, whole.seconds["restart"], "s", at_most=5)
    label = "A month's billing, PDFs aside"
    yield Figure(
        "billing_seconds", label, whole.seconds["billing"], "s", at_most=30, details=whole.counts
    )
    held = {name: round(size) for name, size in whole.megabytes.items()}
    label = "The most memory in one process"
    yield Figure("peak_megabytes", label, max(held.values()), "MB", at_most=500, details=held)


def _growth(tenth: Month, whole: Month) -> Iterator[Figure]:
    grown = {
        name: f"{tenth.pages[name].queries} to {page.queries}"
        for name, page in whole.pages.items()
        if page.queries > tenth.pages[name].queries
    }
    label = "Lists that need more queries than at a tenth"
    yield Figure("lists_with_more_queries", label, len(grown), at_most=0, details=grown)
    growth = {step: seconds / tenth.seconds[step] for step, seconds in whole.seconds.items()}
    yield Figure(
        "growth",
        "The steepest growth in time, for ten times the data",
        max(growth.values()),
        "×",
        at_most=GROWTH,
        details={
            step: f"{tenth.seconds[step]:.2f} s to {whole.seconds[step]:.2f} s" for step in growth
        },
    )


def _live_a_month(
    rig: Rig, exchange: Exchange, order_count: int, sessions: int, thorough: bool
) -> Month:
    month = Month()
    with rig.fresh_database():
        month.seconds["matching"] = seconds_of(
            lambda: history.trade_a_month(exchange, order_count, sessions=sessions)
        )
        _restart_matcher(rig, exchange, month)
        month.seconds["accrual"] = seconds_of(lambda: charges.accrue_trades(actor=BENCH))
        month.seconds["billing"] = month.seconds["accrual"] + seconds_of(bill_last_month)
        month.counts = {
            "orders": Order.objects.count(),
            "live_orders": Order.objects.live().count(),
            "trades": Trade.objects.count(),
            "charges": Charge.objects.count(),
            "invoices": Invoice.objects.count(),
        }
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")  # what autovacuum would have done over the month
        with rig.running("web") as web:
            month.pages = lists.time_all(rig.port, exchange, thorough)
            month.seconds["lists"] = sum(page.milliseconds for page in month.pages.values()) / 1000
            month.seconds["exports"] = seconds_of(lambda: _export(rig, exchange))
            month.megabytes["web"] = rig.peak_megabytes(web)
        month.seconds["verify"] = seconds_of(lambda: _verify(rig, month))
    return month


def _restart_matcher(rig: Rig, exchange: Exchange, month: Month) -> None:
    """An order waits in each market, which has a day's orders resting."""
    broker = next(iter(exchange.brokers.values()))
    for series, *_others in exchange.series.values():
        orders.enter_order(
            actor=broker, instrument=series, side="buy", price=Decimal(390), volume=1
        )
    waiting = Command.objects.filter(state=Command.State.WAITING)
    with rig.running("matcher") as matcher:
        month.seconds["restart"] = seconds_of(
            lambda: wait_until(lambda: matcher.has_ended() or not waiting.exists(), 120)
        )
        month.megabytes["matcher"] = rig.peak_megabytes(matcher)


def bill_last_month() -> None:
    """The preview, its approval, and each invoice with its XML."""
    run = billing.prepare_run(month=history.last_month(), actor=BENCH)
    billing.approve_run(run, actor=BENCH)
    while item := billing.issue_next(actor=BENCH):
        if item.invoice is None:
            raise Unsound(f"An invoice was refused: {item.problem}")


def _export(rig: Rig, exchange: Exchange) -> None:
    invoice = Invoice.objects.latest("net")
    broker = with_token(exchange.tokens[exchange.brokers[invoice.company_id]])
    with Client(rig.port) as client:
        for path in export_paths(invoice):
            client.get(path, broker)


def export_paths(invoice: Invoice) -> list[str]:
    return [
        reverse("api:invoice-details", args=[invoice.pk]),
        reverse("api:public-trade-file", query={"day": Trade.objects.latest("id").day}),
    ]


def _verify(rig: Rig, month: Month) -> None:
    verify = Child("verify", python_module("django", "verify"), rig.folder)
    try:
        verify.start()
        while not verify.has_ended():
            month.megabytes["verify"] = rig.peak_megabytes(verify) or month.megabytes["verify"]
            time.sleep(0.1)
        if verify.exit_status:
            raise Unsound(f"verify fails: {last_line(verify.log)}")
    finally:
        verify.stop()
