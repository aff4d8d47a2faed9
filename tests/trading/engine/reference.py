"""A slow and obvious market, the oracle for the engine.

It keeps one list of orders and one of trades, and works everything else out afresh each time.
It shares only the commands with the engine.
"""

import math
import re
from collections import Counter
from fractions import Fraction
from types import SimpleNamespace

OTHER = {"buy": "sell", "sell": "buy"}
CALLS = ("opening", "balancing", "closing")
LIVE = ("resting", "local", "dormant")


def within(price, reference, width_bp):
    if reference is None or width_bp is None:
        return True
    width = Fraction(width_bp, 10_000)
    return math.ceil(reference * (1 - width)) <= price <= math.floor(reference * (1 + width))


def accepts(order, price):
    if order.price is None:
        return True
    return price <= order.price if order.side == "buy" else price >= order.price


class Reference:
    def __init__(self):
        self.orders, self.trades, self.books, self.limits = [], [], {}, {}
        self.blocks, self.day, self.is_open, self.clock = set(), None, False, 0

    def apply(self, command, now):
        self.events, self.now = [], now
        self.let_time_pass()
        self.fire_stops()
        name = re.sub("(?<=.)([A-Z])", r"_\1", type(command).__name__).lower()
        getattr(self, f"do_{name}")(command)
        self.fire_stops()
        return self.events

    # Looking things up

    def live(self, **wanted):
        found = [order for order in self.orders if order.state in LIVE]
        for name, value in wanted.items():
            found = [order for order in found if value in (None, getattr(order, name))]
        return sorted(found, key=lambda order: order.time)

    def queue(self, code, side):
        resting = self.live(instrument=code, side=side, state="resting")
        return sorted(resting, key=lambda order: -order.price if side == "buy" else order.price)

    def standing(self, code):
        return [each for each in self.trades if each.instrument == code and each.stands]

    def named(self, code):
        return [self.books[each] for each in sorted(self.books) if code in (None, each)]

    def term(self, book, name):
        return book.changed[name].value if name in book.changed else getattr(book.terms, name)

    def last_price(self, code):
        return next((trade.price for trade in reversed(self.standing(code))), None)

    def in_dynamic_band(self, book, price, width_bp=None):
        reference = book.announced or self.last_price(book.code) or book.reference
        return within(price, reference, width_bp or self.term(book, "dynamic_bp"))

    def is_continuous(self, code):
        book = self.books.get(code)
        return book and book.phase == "continuous" and not book.holds

    def is_frozen(self, code):
        book = self.books.get(code)
        return not book or book.phase == "closed" or bool(book.holds)

    def is_crossed(self, code):
        buys, sells = self.queue(code, "buy"), self.queue(code, "sell")
        return buys and sells and buys[0].price >= sells[0].price

    def is_blocked(self, order):
        blocked = {(order.member, None), (order.member, order.instrument)} & self.blocks
        return blocked and not order.on_behalf

    def usage(self, member, without=None, proposed=()):
        """Each limit's use. A proposed order is (instrument, side, volume, amount)."""
        resting = [
            (order.instrument, order.side, order.open, order.open * order.price)
            for order in self.live(member=member, state="resting")
            if order is not without
        ]
        used = Counter()
        for code, book in self.books.items():
            size, position, volumes = book.terms.contract_size, 0, Counter()
            lines = [line[1:] for line in (*resting, *proposed) if line[0] == code]
            for side, volume, _ in lines:
                volumes[side] += volume
            for trade in self.standing(code):
                for side, party in (("buy", trade.buyer), ("sell", trade.seller)):
                    if party == member:
                        position += trade.volume if side == "buy" else -trade.volume
                        if trade.day == self.day:
                            lines.append((side, trade.volume, trade.volume * trade.price))
            for side, volume, amount in lines:
                used["daily"] += amount * size
                used["cash" if side == "buy" else "holdings"] += (
                    amount * size if side == "buy" else volume
                )
            worst = max(abs(position + volumes["buy"]), abs(position - volumes["sell"]))
            used["exposure"] += worst * book.reference * size
        return used

    def is_over(self, member, used, name):
        limit = getattr(self.limits.get(member), name, None)
        if limit is None:
            return name in ("cash", "holdings") and used[name] > 0
        return used[name] > limit

    # Small steps

    def step(self, order, step, state=None, reason=None):
        order.state = state or order.state
        self.events.append(("order", order.id, step, order.state, order.price, order.open, reason))

    def refuse(self, order, reason, state=None):
        self.events.append(("refused", order and order.id, reason))
        if order:
            self.step(order, "refused", state, reason)

    def give_time(self, order):
        self.clock += 1
        order.time = self.clock

    def show(self, book):
        self.events.append(("phase", book.code, book.phase, bool(book.holds)))

    def set_phase(self, book, phase):
        if book.phase == phase:
            return
        book.phase = phase
        self.show(book)
        if phase == "balancing":
            self.events.append(("balancing", book.code))
        for order in self.live(instrument=book.code):
            if order.validity == "session":
                self.step(order, "expired", "expired")
            elif order.validity == "timed" and order.state == "resting" and phase in CALLS:
                self.step(order, "suspended", "local", "balancing")

    def release(self, book, cause):
        del book.holds[cause]
        if not book.holds:
            self.show(book)

    def trade(self, book, buy, sell, price, volume):
        number = len(self.trades) + 1
        facts = {"number": number, "instrument": book.code, "day": self.day, "price": price}
        parties = {"buyer": buy.member, "seller": sell.member}
        self.trades.append(SimpleNamespace(**facts, **parties, volume=volume, stands=True))
        self.events.append(("trade", number, buy.id, sell.id, price, volume, book.phase))
        book.announced = None
        for order in (buy, sell):
            order.open -= volume
            self.step(order, "traded", "resting" if order.open else "filled")
        for order in self.live(state="dormant"):
            if order.stop.instrument == book.code:
                self.test_stop(order, "last", [price])

    def test_stop(self, order, source, prices):
        watched, sense = order.stop.trigger.split("_")
        limit = order.stop.price
        met = any(price <= limit if sense == "le" else price >= limit for price in prices)
        if watched == source and met and not order.met:
            order.met = True
            self.step(order, "met")

    def fire_stops(self):
        while True:
            for order in self.live(state="dormant"):
                if self.is_continuous(order.stop.instrument):
                    for side in OTHER:
                        limits = [each.price for each in self.queue(order.stop.instrument, side)]
                        self.test_stop(order, side, limits)
            dormant = self.live(state="dormant")
            ready = [each for each in dormant if each.met and self.is_continuous(each.instrument)]
            if not ready:
                return
            if reason := self.place(ready[0], ready[0].price, ready[0].open, "triggered"):
                self.refuse(ready[0], reason, "refused")

    def let_time_pass(self):
        timed = [order for order in self.live() if order.until and order.until <= self.now]
        for order in sorted(timed, key=lambda order: (order.until, order.id)):
            self.step(order, "expired", "expired")
        for book in self.named(None):
            for cause, until in list(book.holds.items()):
                if until and until <= self.now:
                    self.release(book, cause)
            for name, override in list(book.changed.items()):
                if override.until and override.until <= self.now:
                    del book.changed[name]

    # Entering the market

    def outside_terms(self, book, price, volume):
        if volume > (self.term(book, "max_volume") or math.inf):
            return "volume_limit"
        if price is not None and not within(price, book.reference, self.term(book, "static_bp")):
            return "static_band"
        return None

    def place(self, order, price, volume, step, admitted=True):
        """Returns the reason for a refusal, if there is one."""
        code, book = order.instrument, self.books[order.instrument]
        wish = SimpleNamespace(side=order.side, price=price)
        crossed = [
            each for each in self.queue(code, OTHER[order.side]) if accepts(wish, each.price)
        ]
        fills, left = [], volume
        for other in crossed:
            if left:
                fills.append((other, min(left, other.open)))
                left -= fills[-1][1]
        at_once = price is None or order.validity in ("fak", "fok")

        if not admitted or self.is_blocked(order):
            return "not_admitted"
        if self.is_frozen(code) or (book.phase in CALLS and (at_once or order.validity == "timed")):
            return "wrong_phase"
        if reason := self.outside_terms(book, price, volume):
            return reason
        met = [other for other, _ in fills] if price is None else crossed
        if order.market_maker and order.member in [other.member for other in met]:
            return "self_trade"
        amount = price * volume if price else sum(other.price * part for other, part in fills)
        used = self.usage(order.member, order, [(code, order.side, volume, amount)])
        names = [{"buy": "cash", "sell": "holdings"}[order.side]] if book.terms.needs_cover else []
        if not order.on_behalf:
            grows = used["exposure"] > self.usage(order.member)["exposure"]
            names += ["daily", "exposure"] if grows else ["daily"]
        if any(self.is_over(order.member, used, name) for name in names):
            return "no_cover"

        order.price, order.open = price, volume
        self.give_time(order)
        self.step(order, step, "resting")
        if book.phase == "continuous" and not (order.validity == "fok" and left):
            if all(self.in_dynamic_band(book, other.price) for other, _ in fills):
                for other, part in fills:
                    pair = (order, other) if order.side == "buy" else (other, order)
                    self.trade(book, *pair, other.price, part)
            else:
                if at_once or order.validity == "session" or not book.terms.joins_balancing:
                    self.events.append(("refused", order.id, "dynamic_band"))
                    self.step(order, "dropped", "dropped", "dynamic_band")
                self.set_phase(book, "balancing")
        if at_once and order.state == "resting":
            self.step(order, "dropped", "dropped")
        return None

    def find(self, command):
        for order in self.live(id=command.order):
            return order
        self.events.append(("refused", command.order, "unknown_order"))
        return None
