"""How long an order takes while brokers watch the market that it moves."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from random import Random
from typing import Any

from django.urls import reverse

from tge_site.bench.client import Client, logged_in, with_token
from tge_site.bench.exchange import Exchange
from tge_site.bench.figures import Figure, percentile
from tge_site.bench.order_routes import MARKET, order_bodies
from tge_site.bench.rig import Rig
from tge_site.launcher.services import WEB_THREADS
from trading.models import OrderBook

ORDERS_A_SECOND = 50
SCREENS = 50
POLL_MS = 700
WARM_UP_SECONDS = 3


def measure(rig: Rig, exchange: Exchange, seconds: int) -> list[Figure]:
    with rig.fresh_database(), rig.running("matcher"), rig.running("web"):
        orders, polls = _watch_and_trade(rig.port, exchange, seconds)
    details = {
        "orders": len(orders),
        "median_ms": round(percentile(orders, 50)),
        "screen_refreshes": len(polls),
        "median_ms_between_refreshes": round(percentile(polls, 50)),
        "p99_ms_between_refreshes": round(percentile(polls, 99)),
    }
    label = "An order's p99, at 50 a second with 50 screens open"
    p99 = percentile(orders, 99)
    return [Figure("latency_p99_ms", label, p99, "ms", at_most=100, details=details)]


def _watch_and_trade(
    port: int, exchange: Exchange, seconds: int
) -> tuple[list[float], list[float]]:
    """An order is timed from when it was due, so a slow reply cannot hide those behind it."""
    brokers, dice = list(exchange.brokers.values()), Random(1)
    bodies = order_bodies(exchange, (WARM_UP_SECONDS + seconds) * ORDERS_A_SECOND)
    tokens = [with_token(exchange.tokens[dice.choice(brokers)]) for _ in bodies]
    route = reverse("api:order-list")
    books = cycle(OrderBook.objects.filter(market=MARKET))
    screens = [
        (reverse("screen-live", args=[MARKET, next(books).pk]), logged_in(broker))
        for broker in islice(cycle(brokers), SCREENS)
    ]

    def warm_up(place: int) -> None:
        """A cold start would leave a queue that outlasts the uncounted seconds."""
        with Client(port) as client:
            client.post(route, tokens[place], bodies[place])
            client.get(*screens[place])

    with ThreadPoolExecutor(WEB_THREADS) as early:
        list(early.map(warm_up, range(SCREENS)))
    started = time.perf_counter()
    counted_from = started + WARM_UP_SECONDS

    def watch(place: int) -> list[float]:
        (path, headers), seen, taken = screens[place], "", []
        own_dice, quickest = Random(place), float("inf")
        time.sleep(own_dice.uniform(0, POLL_MS) / 1000)
        with Client(port) as client:
            while (asked := time.perf_counter()) < counted_from + seconds:
                reply = client.get(f"{path}?seen={seen}", headers)
                seen = reply.headers.get("Screen-Version", seen)
                took = _milliseconds_since(asked)
                quickest = min(quickest, took)
                time.sleep(_pause_after(took - quickest, own_dice) / 1000)
                if asked >= counted_from:
                    taken.append(_milliseconds_since(asked))
        return taken

    def order(due: float, headers: dict[str, str], body: Any) -> float:
        with Client(port) as client:
            client.post(route, headers, body)
        return _milliseconds_since(due)

    with ThreadPoolExecutor(SCREENS + ORDERS_A_SECOND) as people:
        polls = people.map(watch, range(SCREENS))
        sent = []
        for place, (headers, body) in enumerate(zip(tokens, bodies, strict=True)):
            due = started + place / ORDERS_A_SECOND
            time.sleep(max(due - time.perf_counter(), 0))
            sent.append(people.submit(order, due, headers, body))
        orders = [each.result() for each in sent][WARM_UP_SECONDS * ORDERS_A_SECOND :]
        return orders, [taken for screen in polls for taken in screen]


def _pause_after(queued_ms: float, dice: Random) -> float:
    """As `pauseAfter` in screen.js."""
    return POLL_MS * dice.uniform(0.8, 1.2) + min(20 * max(queued_ms - 20, 0), 2000)


def _milliseconds_since(moment: float) -> float:
    return 1000 * (time.perf_counter() - moment)
