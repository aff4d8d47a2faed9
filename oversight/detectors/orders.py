"""Patterns in what members do with their orders."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from statistics import median_low
from typing import NamedTuple

from oversight.detectors.records import (
    Deal,
    Finding,
    Limits,
    OrderStep,
    Pattern,
    Pull,
    Ratios,
    Tape,
    is_near,
    percent,
)


class _Shown(NamedTuple):
    """An order on the market. `since` is its place on the tape, which no equal times confuse."""

    side: str
    price: int
    volume: int
    placed_at: datetime
    since: int


def pulled_orders(tape: Tape, limits: Limits) -> Iterator[Finding]:
    """A large order near the market, taken away just after its member traded on the other side.

    It must be large beside the other members' usual order, beside that trade, and beside the
    rest of its side of the book, since an order that is lost in the crowd misleads nobody.
    """
    deals = {deal.id: deal for deal in tape.deals}
    by_member = defaultdict(list)
    for member, pull in _pulls_after_fills(tape.steps, deals, limits):
        by_member[member].append(pull)
    for member, suspects in by_member.items():
        sizes = [s.open_volume for s in tape.steps if s.step == "entered" and s.member != member]
        usual = median_low(sizes or [1])
        if pulls := [pull for pull in suspects if pull.volume >= limits.pull_size_multiple * usual]:
            figures = {"pulled_volume": sum(pull.volume for pull in pulls), "usual_volume": usual}
            before = sorted({deals[pull.deal] for pull in pulls})
            at = pulls[-1].pulled_at
            yield Finding(Pattern.PULLED_ORDER, (member,), at, figures, before, pulls)


def _pulls_after_fills(
    steps: Iterable[OrderStep], deals: dict[int, Deal], limits: Limits
) -> Iterator[tuple[int, Pull]]:
    window = timedelta(seconds=limits.pull_seconds)
    shown: dict[int, _Shown] = {}
    fills: defaultdict[tuple[int, str], deque[tuple[int, Deal]]] = defaultdict(deque)
    for place, step in enumerate(steps):
        before = shown.pop(step.order, None)
        if step.is_resting and step.price is not None:
            start = (before.placed_at, before.since) if before else (step.at, place)
            shown[step.order] = _Shown(step.side, step.price, step.open_volume, *start)
        if step.deal in deals:
            fills[step.member, step.side].append((place, deals[step.deal]))
        if not (before and (volume := _taken_away(before, step, limits))):
            continue
        recent = fills[step.member, "sell" if step.side == "buy" else "buy"]
        while recent and step.at - recent[0][1].at > window:
            recent.popleft()
        for filled, deal in reversed(recent):
            is_large = volume >= limits.pull_size_multiple * deal.volume
            is_close = is_near(before.price, deal.price, limits.pull_distance_percent)
            if filled > before.since and is_large and is_close:
                pull = Pull(
                    step.order, step.side, before.price, volume, before.placed_at, step.at, deal.id
                )
                others = (each for order, each in shown.items() if order != step.order)
                if _stands_out(before, others, limits):
                    yield step.member, pull
                break


def _stands_out(order: _Shown, others: Iterable[_Shown], limits: Limits) -> bool:
    beside = sum(
        each.volume
        for each in others
        if each.side == order.side
        and is_near(each.price, order.price, limits.pull_distance_percent)
    )
    return percent(order.volume, order.volume + beside) >= limits.pull_depth_percent


def _taken_away(before: _Shown, step: OrderStep, limits: Limits) -> int:
    """By a cancellation, a suspension, a cut, or a new limit far from the old one."""
    if step.is_forced or step.step not in ("cancelled", "suspended", "reduced", "changed"):
        return 0
    if not step.is_resting or step.price is None:
        return before.volume
    retreats = step.price < before.price if step.side == "buy" else step.price > before.price
    if retreats and not is_near(step.price, before.price, limits.pull_distance_percent):
        return before.volume
    return max(before.volume - step.open_volume, 0)


def ratio_breaches(days: Iterable[Ratios], limits: Limits) -> Iterator[Finding]:
    """Order-to-trade ratios that pass a maximum by more than the margin."""
    margin = 1 + limits.ratio_excess_percent / Decimal(100)
    for day in days:
        pairs = ((day.by_number, day.max_by_number), (day.by_volume, day.max_by_volume))
        if any(most is not None and found > most * margin for found, most in pairs):
            figures: dict[str, int | Decimal | None] = {
                "by_number": day.by_number,
                "max_by_number": day.max_by_number,
                "by_volume": day.by_volume,
                "max_by_volume": day.max_by_volume,
            }
            yield Finding(Pattern.RATIO, (day.member,), day.at, figures)
