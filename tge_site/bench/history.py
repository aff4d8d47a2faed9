"""Fills the journal in bulk, and builds a month of trading from it with the real matcher."""

import multiprocessing
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta

import time_machine
from django.db import connection, connections
from django.utils import timezone

from core import bulk
from core.calendar import at_warsaw, today
from core.venues import Market
from tge_site.bench.exchange import Exchange
from tge_site.bench.figures import Unsound
from tge_site.bench.flow import Mix, flow
from trading.engine.commands import Cancel, Enter
from trading.matcher import drain
from trading.models import Command
from trading.models.journal import Kind
from trading.services import journal

PAYLOAD = ("instrument", "member", "side", "price", "volume")
# Most of a day's resting orders run out at the close.
MONTHS_MIX = Mix(cancelling=0.05, crossing=0.17)


def last_month() -> date:
    return (today().replace(day=1) - timedelta(days=1)).replace(day=1)


def commands_for(
    exchange: Exchange, market: Market, mix: Mix, seed: int = 1
) -> Iterator[Enter | Cancel]:
    codes = [series.code for series in exchange.series[market]]
    return flow(mix, codes, list(exchange.brokers), seed=seed)


def fill_journal(exchange: Exchange, market: Market, commands: Iterable[Enter | Cancel]) -> None:
    """The entries that the order services would store, with none of their checks."""
    commands = list(commands)
    series = {each.code: each.pk for each in exchange.series[market]}
    blank = journal.draft(market, Cancel(0), actor=next(iter(exchange.brokers.values())))
    common = {name: getattr(blank, name) for name in journal.COLUMNS}
    entered: dict[int, tuple[int, Enter]] = {}
    rows = []
    for pk, command in zip(bulk.next_ids(Command, len(commands)), commands, strict=True):
        if isinstance(command, Enter):
            entered[command.order] = pk, command
        number, order = entered[command.order]
        broker = exchange.brokers[order.member]
        row = common | {"id": pk, "payload": {"order": number}, "received_at": timezone.now()}
        row |= {"company_id": order.member, "user_id": broker.pk}
        row["instrument_id"] = series[order.instrument]
        if command is order:
            codes = dict.fromkeys(("decision_code", "execution_code"), broker.username)
            row |= {"kind": Kind.ENTER, "particulars": {"account": "own", **codes}}
            row["payload"] = {name: getattr(order, name) for name in PAYLOAD}
        rows.append(row)
    bulk.insert(Command, rows)


def trade_a_month(exchange: Exchange, orders: int, *, sessions: int) -> None:
    """So many orders over last month's sessions, and one more session today, left open."""
    each_day = orders // sessions // len(exchange.series)
    connections.close_all()
    builders = [
        multiprocessing.get_context("fork").Process(
            target=trade_in, args=(exchange, market, each_day, sessions), daemon=True
        )
        for market in exchange.series
    ]
    for builder in builders:
        builder.start()
    for builder in builders:
        builder.join()
    if any(builder.exitcode for builder in builders):
        raise Unsound("The month's trading could not be built.")
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def trade_in(exchange: Exchange, market: Market, each_day: int, sessions: int) -> None:
    days = [last_month() + timedelta(days=day) for day in range(1, sessions + 1)]
    for moment in [*(at_warsaw(day, time(9)) for day in days), timezone.now()]:
        with time_machine.travel(moment.timestamp()):
            drain(market)
            commands = commands_for(exchange, market, MONTHS_MIX, seed=today().toordinal())
            fill_journal(exchange, market, _with_entries(commands, each_day))
            drain(market)


def _with_entries(commands: Iterator[Enter | Cancel], count: int) -> Iterator[Enter | Cancel]:
    while count:
        command = next(commands)
        count -= isinstance(command, Enter)
        yield command
