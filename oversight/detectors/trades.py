"""Patterns in trades alone."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal

from oversight.detectors.records import (
    Deal,
    Finding,
    Limits,
    Pattern,
    Tape,
    is_near,
    percent,
    rounded,
)


def self_trades(tape: Tape, limits: Limits) -> Iterator[Finding]:
    """Trades that change no owner. A brokerage that crosses two of its clients makes none."""
    by_member = defaultdict(list)
    for deal in tape.deals:
        if deal.buyer == deal.seller and deal.buy_client == deal.sell_client:
            by_member[deal.buyer].append(deal)
    for member, deals in by_member.items():
        if (volume := _volume(deals)) >= limits.self_trade_volume:
            share = rounded(percent(volume, _volume(tape.deals)))
            figures: dict[str, int | Decimal] = {"volume": volume, "market_share": share}
            yield Finding(Pattern.SELF_TRADE, (member,), deals[-1].at, figures, deals)


def round_trips(tape: Tape, limits: Limits) -> Iterator[Finding]:
    """Volume that goes to another member and soon comes back at much the same price.

    Busy members do that by chance, so it must also be much of what each of the two traded.
    """
    turnover: Counter[int] = Counter()
    by_pair = defaultdict(list)
    for deal in tape.deals:
        if deal.buyer != deal.seller:
            turnover.update({deal.buyer: deal.volume, deal.seller: deal.volume})
            by_pair[min(deal.buyer, deal.seller), max(deal.buyer, deal.seller)].append(deal)
    for pair, deals in by_pair.items():
        trips = list(_trips(deals, limits))
        volume = sum(returned for _out, _back, returned in trips)
        share = percent(2 * volume, max(turnover[member] for member in pair))
        # One order filled in several parts is still one trip.
        count = min(len({trip[0].at for trip in trips}), len({trip[1].at for trip in trips}))
        if trips and count >= limits.round_trip_count and share >= limits.round_trip_share_percent:
            legs = sorted({leg for out, back, _returned in trips for leg in (out, back)})
            figures: dict[str, int | Decimal] = {
                "round_trips": count,
                "returned_volume": volume,
                "turnover_share": rounded(share),
            }
            yield Finding(Pattern.ROUND_TRIP, pair, legs[-1].at, figures, legs)


def _trips(deals: Sequence[Deal], limits: Limits) -> Iterator[tuple[Deal, Deal, int]]:
    """Each deal undoes the pair's earliest opposite ones: (out, back, the volume returned)."""
    window = timedelta(minutes=limits.round_trip_minutes)
    left = {deal.id: deal.volume for deal in deals}
    bought_by: defaultdict[int, deque[Deal]] = defaultdict(deque)
    for back in deals:
        waiting = bought_by[back.seller]
        while waiting and (not left[waiting[0].id] or back.at - waiting[0].at > window):
            waiting.popleft()
        for out in waiting:
            if left[out.id] and is_near(back.price, out.price, limits.round_trip_price_percent):
                returned = min(left[out.id], left[back.id])
                left[out.id] -= returned
                left[back.id] -= returned
                yield out, back, returned
                if not left[back.id]:
                    break
        bought_by[back.buyer].append(back)


def closing_price_moves(tape: Tape, limits: Limits) -> Iterator[Finding]:
    """Late purchases that raised the settlement price, and late sales that lowered it.

    The price is reckoned with and without those in which the member's order came in.
    """
    if tape.closed_at is None:
        return
    counted = [deal for deal in tape.deals if deal.counts_for_settlement]
    since = tape.closed_at - timedelta(minutes=limits.close_minutes)
    pushes = defaultdict(list)
    for deal in counted:
        for member, side, direction in ((deal.buyer, "buy", 1), (deal.seller, "sell", -1)):
            if deal.at >= since and deal.aggressor in (side, ""):
                pushes[member, direction].append(deal)
    value, volume = _value(counted), _volume(counted)
    moves: dict[int, Finding] = {}
    for (member, direction), deals in pushes.items():
        other_volume = volume - _volume(deals)
        without = Decimal(value - _value(deals)) / other_volume if other_volume else tape.idle_price
        if not without:
            continue
        settlement = Decimal(value) / volume
        move = percent(settlement - without, without)
        if direction * move > 0 and abs(move) >= limits.close_move_percent:
            figures = {
                "settlement_price": rounded(settlement / 100),
                "price_without": rounded(Decimal(without) / 100),
                "move": rounded(move),
            }
            finding = Finding(Pattern.CLOSING_PRICE, (member,), deals[-1].at, figures, deals)
            moves.setdefault(member, finding)
    yield from moves.values()


def _volume(deals: Sequence[Deal]) -> int:
    return sum(deal.volume for deal in deals)


def _value(deals: Sequence[Deal]) -> int:
    return sum(deal.price * deal.volume for deal in deals)
