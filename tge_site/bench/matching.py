"""The matching service against a plain one, from a full journal to committed trades."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from django.db import connection

from core.venues import Market
from tge_site.bench import history, plain_matcher
from tge_site.bench.exchange import Exchange
from tge_site.bench.figures import Figure, Unsound, ratio, seconds_of
from tge_site.bench.flow import Mix
from tge_site.bench.rig import Rig
from trading.matcher import drain
from trading.models import Trade

MARKET = Market.TGE24
ROUNDS = 3


def measure(rig: Rig, exchange: Exchange, count: int) -> list[Figure]:
    """The two take turns, and each is given its best round."""
    rounds = []
    for _ in range(ROUNDS):
        with rig.fresh_database():
            ours, our_trades = run_service(exchange, count)
        with rig.fresh_database():
            plain, plain_trades = run_plain(exchange, count)
        if our_trades != plain_trades:
            raise Unsound("The two matchers make different trades.")
        rounds.append((ours, plain))
    ours, plain = map(min, zip(*rounds, strict=True))
    label = "Matching service, against a transaction an order"
    details = {"commands": count, "trades": len(our_trades)}
    return [ratio("matcher_ratio", label, count / ours, count / plain, 8, **details)]


def run_service(exchange: Exchange, count: int) -> tuple[float, list[Any]]:
    return _run(exchange, count, lambda: drain(MARKET))


def run_plain(exchange: Exchange, count: int) -> tuple[float, list[Any]]:
    with connection.cursor() as cursor:
        cursor.execute(plain_matcher.INDEX)
    return _run(exchange, count, plain_matcher.PlainMatcher(MARKET).drain)


def _run(exchange: Exchange, count: int, match: Callable[[], object]) -> tuple[float, list[Any]]:
    drain(MARKET)
    commands = history.commands_for(exchange, MARKET, Mix())
    history.fill_journal(exchange, MARKET, islice(commands, count))
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE trading_command")
    seconds = seconds_of(match)
    trades = Trade.objects.order_by("serial")
    return seconds, list(trades.values_list("instrument", "price", "volume", "buyer", "seller"))
