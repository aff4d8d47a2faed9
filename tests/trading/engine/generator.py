"""Seeded commands for a small, busy market, in which every rule gets its turn."""

import random
from datetime import UTC, date, datetime, timedelta

from trading.engine import commands as c
from trading.engine.limits import Limits
from trading.engine.orders import Stop
from trading.engine.terms import Override, Term, Terms
from trading.engine.words import Draw, Phase, Side, Trigger, Validity

CODES = ("A", "B")
MEMBERS = (1, 2, 3, 4)
RULEBOOKS = (
    Terms(3, 1000, 300, 8, joins_balancing=True, parks_outliers=True),
    Terms(1, 1500, needs_cover=True),
    Terms(2, 1000, 300),
)


class Generator:
    """It looks at the reference market only to make commands that often succeed."""

    def __init__(self, seed, reference):
        self.random, self.reference = random.Random(seed), reference
        self.terms = RULEBOOKS[seed % len(RULEBOOKS)]
        self.now, self.day = datetime(2027, 1, 4, 8, tzinfo=UTC), date(2027, 1, 4)

    def commands(self, count):
        yield self.open()
        for member in MEMBERS:
            yield c.SetLimits(member, self.limits())
        kinds = {self.enter: 55, self.act: 22, self.power: 9, self.go_on: 14}
        for _ in range(count):
            self.now += timedelta(seconds=self.random.randint(0, 20))
            yield self.random.choices(list(kinds), list(kinds.values()))[0]()

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, percent):
        return self.random.randrange(100) < percent

    def price(self):
        reach = 26 if self.chance(12) else 4
        return 200 + self.random.randint(-reach, reach)

    def soon(self):
        return self.now + timedelta(seconds=self.random.randint(0, 150))

    def limits(self):
        tight = self.chance(25)
        return Limits(
            cash=self.pick(3_000, 12_000, 50_000),
            holdings=self.pick(15, 60, 250),
            exposure=self.pick(None, 8_000) if tight else None,
            daily=self.pick(None, 20_000) if tight else None,
        )

    def open(self):
        self.day += timedelta(days=self.pick(0, 1, 1, 2))
        listings = {code: c.Listing(self.terms, self.pick(200, 200, 201, 187)) for code in CODES}
        return c.Open(self.day, self.chance(25), listings)

    def enter(self):
        validity = self.pick(Validity.DAY, Validity.EXPIRY, *Validity)
        stop = Stop(self.pick(*Trigger), self.price(), self.pick(*CODES))
        member = self.pick(*MEMBERS)
        return c.Enter(
            len(self.reference.orders) + 1,
            self.pick(*CODES),
            member,
            self.pick(*Side),
            None if self.chance(6) else self.price(),
            self.random.randint(1, 9),
            validity,
            until=self.soon() if validity is Validity.TIMED else None,
            good_until=self.day + timedelta(self.pick(0, 1, 2)) if validity == "date" else None,
            stop=stop if self.chance(15) else None,
            local=self.chance(5),
            market_maker=member == 1,
            on_behalf=self.chance(3),
            admitted=self.chance(98),
        )

    def act(self):
        live = [order.id for order in self.reference.live()]
        order = self.pick(*live) if live and self.chance(95) else 1
        return self.pick(
            c.Modify(order, self.price(), self.pick(None, 2, 9), self.chance(95)),
            c.Modify(order, volume=self.random.randint(1, 9), admitted=self.chance(95)),
            c.Cancel(order),
            c.Suspend(order),
            c.Activate(order, self.chance(95)),
        )

    def power(self):
        member, code = self.pick(*MEMBERS), self.pick(*CODES)
        scope, term = self.pick(code, code, None), self.pick(*Term)
        value = self.pick(None, 5) if term is Term.MAX_VOLUME else self.pick(None, 100, 1200)
        return self.pick(
            c.Kill(member, scope),
            c.Remove(member, scope),
            c.Remove(orders=tuple(order.id for order in self.reference.live()[:2])),
            c.Block(member, scope),
            c.SetLimits(member, self.limits()),
            c.Halt(self.pick("board", "case"), scope, self.pick(None, self.soon())),
            c.ChangeTerm(
                term, self.pick(None, Override(value), Override(value, self.soon())), scope
            ),
            c.Announce(code, self.price()),
            c.StartCall(self.pick(Phase.BALANCING, Phase.CLOSING), scope),
            c.Close(self.pick(*Draw)),
            self.cancel_trades(),
            self.cancel_trades(),
        )

    def go_on(self):
        """Undo whatever stands in the way of trading."""
        market, draw = self.reference, self.pick(*Draw)
        if not market.is_open:
            return self.open()
        ways = [c.Unblock(*block) for block in sorted(market.blocks, key=str)]
        for book in market.named(None):
            ways += [c.Resume(cause, book.code, self.chance(30)) for cause in book.holds]
            if book.phase == "closed":
                ways.append(c.Close(draw))
            elif book.phase != "continuous":
                ways += [c.Uncross(draw, book.code, self.pick(None, 2500)), c.Uncross(draw)]
        return self.pick(*ways) if ways else c.Tick()

    def cancel_trades(self):
        recent = self.reference.trades[-4:]
        if not recent:
            return c.Tick()
        chosen = self.random.sample(recent, self.random.randint(1, min(2, len(recent))))
        standing = [
            c.StandingTrade(t.number, t.instrument, t.day, t.buyer, t.seller, t.price, t.volume)
            for t in chosen
            if t.stands
        ]
        others = [t for t in self.reference.trades if t.stands and t not in chosen]
        last_prices = {trade.instrument: trade.price for trade in others}
        return c.CancelTrades(tuple(t.number for t in chosen), tuple(standing), last_prices)
