"""The seeded mix of entries and cancellations that every benchmark is fed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from random import Random

from trading import engine
from trading.engine.commands import Cancel, Enter
from trading.engine.limits import Limits
from trading.engine.terms import Terms
from trading.engine.words import Phase, Side

REFERENCE_GROSZ = 400_00
# A monthly future's bands and cap (SZO §41).
TERMS = Terms(744, static_bp=1000, dynamic_bp=300, max_volume=50, joins_balancing=True)
# Checked on every order, and never reached.
LIMITS = Limits(exposure=10**15, daily=10**15)
MOMENT = datetime(2027, 1, 12, 11, tzinfo=UTC)


@dataclass(frozen=True)
class Mix:
    """Shares of all commands. The other entries rest, up to `reach_grosz` from the reference."""

    cancelling: float = 0.3
    crossing: float = 0.12
    reach_grosz: int = 500


def open_market(instruments: Sequence[str], members: Sequence[int]) -> engine.Market:
    market = engine.Market(MOMENT, MOMENT.date(), True, limits=dict.fromkeys(members, LIMITS))
    for code in instruments:
        market.restore_book(engine.Book(code, TERMS, REFERENCE_GROSZ, phase=Phase.CONTINUOUS))
    return market


def flow(
    mix: Mix, instruments: Sequence[str], members: Sequence[int], *, seed: int = 1
) -> Iterator[Enter | Cancel]:
    """Endless. An order's number is its place, from 1, and only a live order is cancelled."""
    dice, market = Random(seed), open_market(instruments, members)
    entered: list[int] = []

    def a_live_order() -> int | None:
        while entered:
            place = dice.randrange(len(entered))
            entered[place], entered[-1] = entered[-1], entered[place]
            if (number := entered.pop()) in market.orders:
                return number
        return None

    for number in count(1):
        roll = dice.random()
        command: Enter | Cancel
        if roll < mix.cancelling and (live := a_live_order()):
            command = Cancel(live)
        else:
            side = dice.choice((Side.BUY, Side.SELL))
            away = dice.randint(1, mix.reach_grosz) * (-1 if roll > 1 - mix.crossing else 1)
            price = REFERENCE_GROSZ - away if side is Side.BUY else REFERENCE_GROSZ + away
            code, member = dice.choice(instruments), dice.choice(members)
            command = Enter(number, code, member, side, price, dice.randint(1, 10))
            entered.append(number)
        engine.apply(market, command, MOMENT)
        yield command
