import json
from collections import Counter

import pytest

from tests.trading.engine.generator import Generator
from tests.trading.engine.reference import within
from tests.trading.engine.reference_commands import ReferenceMarket
from trading.engine import Market, apply, events
from trading.engine.codec import decode, encode
from trading.engine.words import Phase, Reason, Side, State, Step

COMMANDS_PER_SEED = 400


def plain(event):
    match event:
        case events.OrderStepped(order, step, state, price, volume, _, reason):
            return "order", order.id, step, state, price, volume, reason
        case events.Traded(number, _, price, volume, buy, sell, phase):
            return "trade", number, buy.id, sell.id, price, volume, phase
        case events.Refused(order, reason):
            return "refused", order, reason
        case events.SinglePriceSet(instrument, _, price, volume, low, high):
            return "price", instrument, price, volume, low, high
        case events.TradeCancelled(number):
            return "cancelled", number
        case events.BalancingStarted(instrument):
            return "balancing", instrument
        case events.BookClosed():
            return "closed", *event
    return "phase", *event


def commands_of(seed, reference):
    generator = Generator(seed, reference)
    for command in generator.commands(COMMANDS_PER_SEED):
        yield command, generator.now


class Invariants:
    """Follows the events alone, and holds them against the engine's books."""

    def __init__(self):
        self.last_step = {}
        self.due = Counter()

    def check(self, market, happened):
        for event in happened:
            if isinstance(event, events.Traded):
                self.check_trade(event)
            elif isinstance(event, events.OrderStepped):
                self.check_step(event)
        assert not +self.due, "each trade's volume leaves both of its orders"
        for book in market.books.values():
            self.check_book(book)

    def check_trade(self, trade):
        buy, sell = self.last_step[trade.buy.id], self.last_step[trade.sell.id]
        assert 0 < trade.volume <= min(buy.open_volume, sell.open_volume)
        assert (sell.price or trade.price) <= trade.price <= (buy.price or trade.price)
        assert not (trade.buy.member == trade.sell.member and trade.buy.market_maker)
        self.due.update({trade.buy.id: trade.volume, trade.sell.id: trade.volume})

    def check_step(self, step):
        before = self.last_step.get(step.order.id)
        if step.step is Step.TRADED:
            assert before.open_volume - step.open_volume == self.due.pop(step.order.id)
        elif before and step.step not in (Step.CHANGED, Step.REDUCED):
            assert step.open_volume == before.open_volume
        self.last_step[step.order.id] = step

    def check_book(self, book):
        assert not (book.phase is Phase.CONTINUOUS and book.is_crossed)
        assert sum(stake.position for stake in book.stakes.values()) == 0
        in_book = {order.id: order.open_volume for side in Side for order in book.ladders[side]}
        assert in_book == {
            number: step.open_volume
            for number, step in self.last_step.items()
            if step.state is State.RESTING and step.order.instrument == book.instrument
        }


def assert_within_dynamic_band(references, market, happened):
    """An order's trades share the reference that stood when it arrived."""
    latest = dict(references)
    for event in happened:
        if isinstance(event, events.OrderStepped) and event.step is Step.TRIGGERED:
            references = dict(latest)
        elif isinstance(event, events.Traded):
            width = market.books[event.instrument].terms.dynamic_bp
            assert within(event.price, references[event.instrument], width)
            latest[event.instrument] = event.price


@pytest.mark.parametrize("seed", range(30))
def test_the_engine_agrees_with_the_obvious_reference_event_by_event(seed):
    market, reference, invariants = Market(), ReferenceMarket(), Invariants()
    for command, now in commands_of(seed, reference):
        journaled = decode(type(command), json.loads(json.dumps(encode(command))))
        assert journaled == command
        references = {code: book.dynamic_reference for code, book in market.books.items()}
        runs_out = now >= market.next_due

        happened = apply(market, journaled, now)

        assert [plain(event) for event in happened] == reference.apply(command, now), command
        invariants.check(market, happened)
        if hasattr(command, "order") and not runs_out:
            assert_within_dynamic_band(references, market, happened)


def test_the_seeded_commands_reach_every_step_and_every_refusal():
    seen = set()
    for seed in range(6):
        reference = ReferenceMarket()
        for command, now in commands_of(seed, reference):
            seen.update(part for event in reference.apply(command, now) for part in event)
    needs_the_register = {Reason.STANDING, Reason.DELISTED}
    of_auctions = {State.SEALED, Phase.AUCTION}  # The reference holds none.
    everything = {*Step, *State, *Phase, *Reason, "price", "cancelled"}
    assert seen >= everything - needs_the_register - of_auctions
