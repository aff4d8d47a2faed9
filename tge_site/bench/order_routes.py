"""`POST orders/` against a bare view, and the batch route against `POST orders/`."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from statistics import median
from typing import Any

from django.urls import reverse

from core.venues import Market
from tge_site.bench import history
from tge_site.bench.client import Client, with_token
from tge_site.bench.exchange import Exchange
from tge_site.bench.figures import Figure, Unsound, ratio
from tge_site.bench.flow import Mix
from tge_site.bench.rig import Rig
from tge_site.bench.urls import BARE
from trading.engine.commands import Enter
from trading.models import Command
from trading.units import decimal_text

CLIENTS = 16
BATCH = 100
ROUNDS = 3
MARKET = Market.TGE24
ENTRIES = Mix(cancelling=0, crossing=0.17)


def order_bodies(exchange: Exchange, count: int) -> list[dict[str, Any]]:
    commands = islice(history.commands_for(exchange, MARKET, ENTRIES), count)
    return [
        {
            "instrument": command.instrument,
            "side": command.side,
            "price": decimal_text(command.price),
            "volume": command.volume,
        }
        for command in commands
        if isinstance(command, Enter)
    ]


def measure(rig: Rig, exchange: Exchange, seconds: float) -> list[Figure]:
    """The three routes take turns, and each is given its median round."""
    orders = order_bodies(exchange, 20_000)
    batches = [{"orders": orders[at : at + BATCH]} for at in range(0, len(orders), BATCH)]
    routes: list[tuple[str, Iterator[Any]]] = [
        (f"/{BARE}", cycle(orders)),
        (reverse("api:order-list"), cycle(orders)),
        (reverse("api:order-batch"), cycle(batches)),
    ]
    tokens = [exchange.tokens[user] for user in islice(exchange.brokers.values(), CLIENTS)]
    with rig.fresh_database(), rig.running("matcher"), rig.running("web"):
        _rate(rig.port, tokens, *routes[1], seconds=2)
        rounds = [
            [_rate(rig.port, tokens, *route, seconds=seconds) for route in routes]
            for _ in range(ROUNDS)
        ]
        if Command.objects.exclude(state=Command.State.APPLIED).exists():
            raise Unsound("Some orders were not accepted.")
    bare, single, batch = map(median, zip(*rounds, strict=True))
    return [
        ratio("http_ratio", "POST orders/, 16 clients, against a bare view", single, bare, 0.6),
        ratio("batch_ratio", "Batches of 100, against single orders", batch * BATCH, single, 10),
    ]


def _rate(
    port: int, tokens: Sequence[str], path: str, bodies: Iterator[Any], *, seconds: float
) -> float:
    """Requests a second, when each client sends its next as soon as it has a result."""

    def send(token: str) -> int:
        sent, headers = 0, with_token(token)
        with Client(port) as client:
            while time.perf_counter() < started + seconds:
                client.post(path, headers, next(bodies))
                sent += 1
        return sent

    started = time.perf_counter()
    with ThreadPoolExecutor(len(tokens)) as clients:
        total = sum(clients.map(send, tokens))
    return total / (time.perf_counter() - started)
