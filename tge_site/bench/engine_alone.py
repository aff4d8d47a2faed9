"""The engine against `lightmatchingengine`, on the same commands."""

from collections.abc import Sequence
from itertools import islice

from lightmatchingengine import lightmatchingengine as light

from tge_site.bench.figures import Figure, Unsound, ratio, seconds_of
from tge_site.bench.flow import MOMENT, Mix, flow, open_market
from trading import engine
from trading.engine.commands import Cancel, Enter
from trading.engine.words import Side

CODE = "F_TGe24_M-03-27"
MEMBERS = range(1, 201)
ROUNDS = 3


def measure(count: int = 100_000) -> list[Figure]:
    """The baseline looks through every price level for the best, so a book's width matters."""
    narrow = Mix(reach_grosz=20)
    return [
        _compare("engine_ratio", "Engine alone, against lightmatchingengine", Mix(), count, 1.5),
        _compare("engine_narrow_ratio", "The same in a book 20 ticks wide", narrow, count, None),
    ]


def _compare(key: str, label: str, mix: Mix, count: int, target: float | None) -> Figure:
    commands = list(islice(flow(mix, [CODE], MEMBERS), count))
    if _ours(commands) != _theirs(commands):
        raise Unsound("The two engines end with different books.")
    rounds = [
        (seconds_of(lambda: _ours(commands)), seconds_of(lambda: _theirs(commands)))
        for _ in range(ROUNDS)
    ]
    ours, theirs = (count / min(times) for times in zip(*rounds, strict=True))
    return ratio(key, label, ours, theirs, target, commands=count)


def _ours(commands: Sequence[Enter | Cancel]) -> list[dict[int, int]]:
    market = open_market([CODE], MEMBERS)
    for command in commands:
        engine.apply(market, command, MOMENT)
    return [market.books[CODE].ladders[side].depth() for side in Side]


def _theirs(commands: Sequence[Enter | Cancel]) -> list[dict[int, int]]:
    other, ids = light.LightMatchingEngine(), {}
    sides = {Side.BUY: light.Side.BUY, Side.SELL: light.Side.SELL}
    for command in commands:
        if isinstance(command, Enter):
            order, _ = other.add_order(CODE, command.price, command.volume, sides[command.side])
            ids[command.order] = order.order_id
        else:
            other.cancel_order(ids[command.order], CODE)
    book = other.order_books[CODE]
    return [
        {price: sum(order.leaves_qty for order in orders) for price, orders in levels.items()}
        for levels in (book.bids, book.asks)
    ]
