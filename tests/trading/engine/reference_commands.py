"""What each command does to the slow and obvious market."""

from dataclasses import fields
from datetime import timedelta
from types import SimpleNamespace

from tests.trading.engine.reference import CALLS, Reference, accepts


class ReferenceMarket(Reference):
    def do_enter(self, command):
        order = SimpleNamespace(**{f.name: getattr(command, f.name) for f in fields(command)})
        order.id, order.open, order.state, order.met = command.order, command.volume, "new", False
        self.orders.append(order)
        code = order.instrument
        if not command.admitted or self.is_blocked(order):
            self.refuse(order, "not_admitted", "refused")
        elif self.is_frozen(code) or (order.stop and not self.is_continuous(code)):
            self.refuse(order, "wrong_phase", "refused")
        elif order.until and order.until <= self.now:
            self.step(order, "expired", "expired")
        elif order.stop or command.local:
            self.give_time(order)
            self.step(order, "entered", "dormant" if order.stop else "local")
            if order.stop and (last := self.last_price(order.stop.instrument)):
                self.test_stop(order, "last", [last])
        elif reason := self.place(order, order.price, order.open, "entered"):
            self.refuse(order, reason, "refused")

    def do_modify(self, command):
        if not (order := self.find(command)):
            return
        price, volume = command.price or order.price, command.volume or order.open
        is_cut = price == order.price and volume <= order.open
        if not is_cut and (not command.admitted or self.is_blocked(order)):
            self.refuse(order, "not_admitted")
        elif self.is_frozen(order.instrument):
            self.refuse(order, "wrong_phase")
        elif is_cut or order.state != "resting":
            order.price, order.open = price, volume
            self.step(order, "reduced" if is_cut else "changed")
        elif reason := self.place(order, price, volume, "changed"):
            self.refuse(order, reason)

    def do_cancel(self, command):
        if order := self.find(command):
            self.step(order, "cancelled", "cancelled")

    def do_suspend(self, command):
        if not (order := self.find(command)):
            return
        if order.state != "resting":
            self.refuse(order, "wrong_state")
        elif self.is_frozen(order.instrument):
            self.refuse(order, "wrong_phase")
        else:
            self.step(order, "suspended", "local")

    def do_activate(self, command):
        if not (order := self.find(command)):
            return
        if order.state != "local":
            self.refuse(order, "wrong_state")
        elif reason := self.place(order, order.price, order.open, "activated", command.admitted):
            self.refuse(order, reason)

    def do_kill(self, command):
        for order in self.live(member=command.member, instrument=command.instrument):
            if order.state == "resting" and not order.on_behalf:
                self.step(order, "suspended", "local", "kill")
            elif order.state == "dormant" and not order.on_behalf:
                self.step(order, "removed", "removed", "kill")

    def do_remove(self, command):
        for order in self.live(member=command.member, instrument=command.instrument):
            if command.orders is None or order.id in command.orders:
                self.step(order, "removed", "removed", command.reason)

    def do_block(self, command):
        self.blocks |= {(command.member, command.instrument)}

    def do_unblock(self, command):
        self.blocks -= {(command.member, command.instrument)}

    def do_set_limits(self, command):
        self.limits[command.member] = command.limits

    def do_open(self, command):
        if self.is_open:
            self.refuse(None, "wrong_phase")
            return
        self.day, self.is_open = command.day, True
        for code, listing in command.listings.items():
            new = SimpleNamespace(code=code, phase="closed", holds={}, changed={}, announced=None)
            book = self.books.setdefault(code, new)
            book.terms, book.reference = listing.terms, listing.reference
        self.expire_through(self.day - timedelta(days=1))
        for order in self.live(state="resting"):
            book = self.books[order.instrument]
            if reason := self.outside_terms(book, order.price, order.open):
                if book.terms.parks_outliers:
                    self.step(order, "suspended", "local", reason)
                else:
                    self.step(order, "removed", "removed", reason)
        for order in [each for each in self.live(state="resting") if self.is_uncovered(each)]:
            self.step(order, "removed", "removed", "no_cover")
        for book in self.named(None):
            usual = "balancing" if self.is_crossed(book.code) else "continuous"
            self.set_phase(book, "opening" if command.fixing else usual)

    def is_uncovered(self, order):
        used, names = self.usage(order.member), []
        if self.books[order.instrument].terms.needs_cover:
            names.append("cash" if order.side == "buy" else "holdings")
        if not order.on_behalf:
            trades = self.standing(order.instrument)
            bought = sum(trade.volume for trade in trades if trade.buyer == order.member)
            sold = sum(trade.volume for trade in trades if trade.seller == order.member)
            reduces = bought < sold if order.side == "buy" else sold < bought
            names += ["daily"] if reduces else ["daily", "exposure"]
        return any(self.is_over(order.member, used, name) for name in names)

    def do_close(self, command):
        if not self.is_open:
            self.refuse(None, "wrong_phase")
            return
        self.is_open = False
        for book in self.named(None):
            if book.phase == "closing" and not book.holds:
                self.uncross(book, command.draw)
            self.set_phase(book, "closed")
            sides = (self.queue(book.code, side) for side in ("buy", "sell"))
            self.events.append(("closed", book.code, *(q[0].price if q else None for q in sides)))
            book.changed = {name: each for name, each in book.changed.items() if each.until}
        for order in self.live():
            if order.state == "dormant" or order.validity not in ("date", "expiry"):
                self.step(order, "expired", "expired")
        self.expire_through(self.day)

    def expire_through(self, day):
        for order in self.live(validity="date"):
            if order.good_until <= day:
                self.step(order, "expired", "expired")

    def do_start_call(self, command):
        if not self.is_open or all(b.phase == "closed" for b in self.named(command.instrument)):
            self.refuse(None, "wrong_phase")
        for book in self.named(command.instrument):
            if book.phase != "closed":
                self.set_phase(book, command.phase)

    def do_uncross(self, command):
        if command.instrument is None:
            for book in self.named(None):
                if book.phase in ("opening", "closing"):
                    waits = book.holds and self.is_crossed(book.code)
                    if waits or not self.uncross(book, command.draw):
                        self.set_phase(book, "balancing")
            return
        book = self.books[command.instrument]
        if book.phase not in CALLS or book.holds:
            self.refuse(None, "wrong_phase")
        elif not self.uncross(book, command.draw, command.widen_to_bp):
            self.refuse(None, "dynamic_band")

    def uncross(self, book, draw, widen_to_bp=None):
        buys, sells = self.queue(book.code, "buy"), self.queue(book.code, "sell")

        def volumes(price, strictly=False):
            return [
                sum(
                    o.open
                    for o in side
                    if accepts(o, price) and not (strictly and o.price == price)
                )
                for side in (buys, sells)
            ]

        def surplus(price):
            return max(volumes(price)) - min(volumes(price))

        if self.is_crossed(book.code):
            prices = {order.price for order in buys + sells}
            volume = max(min(volumes(price)) for price in prices)
            prices = [price for price in prices if min(volumes(price)) == volume]
            prices = [price for price in prices if surplus(price) == min(map(surplus, prices))]
            prices = [price for price in prices if max(volumes(price, strictly=True)) <= volume]
            price = min(prices) if draw == "low" else max(prices)
            if not self.in_dynamic_band(book, price, widen_to_bp):
                return False
            self.events.append(("price", book.code, price, volume, min(prices), max(prices)))
            for buy in buys:
                for sell in sells:
                    if accepts(buy, price) and accepts(sell, price) and buy.open and sell.open:
                        self.trade(book, buy, sell, price, min(buy.open, sell.open))
        if widen_to_bp:
            book.changed["dynamic_bp"] = SimpleNamespace(value=widen_to_bp, until=None)
        self.set_phase(book, "closed" if book.phase == "closing" else "continuous")
        return True

    def do_halt(self, command):
        for book in self.named(command.instrument):
            was_trading = not book.holds
            book.holds[command.cause] = command.until
            if was_trading:
                self.show(book)

    def do_resume(self, command):
        for book in self.named(command.instrument):
            if command.cause in book.holds:
                if command.balancing and book.phase == "continuous":
                    self.set_phase(book, "balancing")
                self.release(book, command.cause)

    def do_change_term(self, command):
        for book in self.named(command.instrument):
            book.changed.pop(command.term, None)
            if command.override:
                book.changed[command.term] = command.override

    def do_announce(self, command):
        self.books[command.instrument].announced = command.price

    def do_cancel_trades(self, command):
        trades = [self.trades[number - 1] for number in command.numbers]
        if not all(trade.stands for trade in trades):
            self.refuse(None, "unknown_trade")
            return
        for trade in trades:
            trade.stands = False
            self.events.append(("cancelled", trade.number))

    def do_tick(self, command):
        pass
