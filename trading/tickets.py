"""A new order as its member words it, and the checks that need no look at the book."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import today, warsaw_date
from core.errors import Refusal
from core.text import phrase
from instruments.models import Instrument
from trading.choices import Account, Side, Validity
from trading.engine import commands, words
from trading.engine.orders import Stop
from trading.units import MAX_PRICE, MAX_VOLUME, TICK, hundredths


@dataclass(frozen=True, kw_only=True)
class Ticket:
    """A price of None is an order with no limit."""

    instrument: Instrument
    side: str
    price: Decimal | None
    volume: int
    validity: str = Validity.DAY
    until: datetime | None = None
    good_until: date | None = None
    trigger: str = ""
    trigger_price: Decimal | None = None
    trigger_instrument: Instrument | None = None
    local: bool = False
    account: str = Account.OWN
    client_code: str = ""
    decision_code: str = ""
    execution_code: str = ""
    algorithm: str = ""
    market_maker: bool = False
    hedging: bool = False
    reference: str = ""

    def check(self) -> None:
        check_price(self.price)
        check_volume(self.volume)
        self._check_validity()
        self._check_trigger()
        self._check_account()

    @property
    def summary(self) -> StrOrPromise:
        """What the order would commit its member to."""
        instrument = self.instrument
        values: dict[str, Any] = {
            "side": Side(self.side),
            "volume": self.volume,
            "instrument": instrument,
            "quantity": Decimal(self.volume * instrument.contract_size),
            "unit": instrument.unit,
        }
        if self.price is None:
            text = _("%(instrument)s, %(side)s: %(volume)s with no limit, %(quantity)s %(unit)s.")
            return phrase(text, **values)
        text = _(
            "%(instrument)s, %(side)s: %(volume)s at %(price)s PLN, %(quantity)s %(unit)s, "
            "worth %(value)s PLN."
        )
        price = self.price.quantize(TICK)
        return phrase(text, price=price, value=instrument.value_of(price, self.volume), **values)

    def command(self, member: int, *, on_behalf: bool = False) -> commands.Enter:
        """The journal gives the order its number."""
        stop = None
        if self.trigger_price is not None:
            watched = (self.trigger_instrument or self.instrument).code
            stop = Stop(words.Trigger(self.trigger), hundredths(self.trigger_price), watched)
        return commands.Enter(
            order=0,
            instrument=self.instrument.code,
            member=member,
            side=words.Side(self.side),
            price=hundredths(self.price),
            volume=self.volume,
            validity=words.Validity(self.validity),
            until=self.until,
            good_until=self.good_until,
            stop=stop,
            local=self.local,
            market_maker=self.market_maker,
            on_behalf=on_behalf,
        )

    def particulars(self, login: str) -> dict[str, Any]:
        """An empty short code is the broker's login, or the algorithm that executes (EUA 2018)."""
        given = {
            "account": Account(self.account).value,
            "client_code": self.client_code,
            "decision_code": self.decision_code or login,
            "execution_code": self.execution_code or self.algorithm or login,
            "algorithm": self.algorithm,
            "hedging": self.hedging,
            "reference": self.reference,
        }
        return {name: value for name, value in given.items() if value}

    def _check_validity(self) -> None:
        if (self.validity == Validity.TIMED) != (self.until is not None):
            raise _fault("until", _("A timed order, and no other, names the time when it ends."))
        if self.until and not (self.until > timezone.now() and warsaw_date(self.until) == today()):
            raise _fault("until", _("A timed order ends later on the day it is entered."))
        if (self.validity == Validity.DATE) != (self.good_until is not None):
            raise _fault("good_until", _("An order valid until a date, and no other, names it."))
        if self.good_until and self.good_until < today():
            raise _fault("good_until", _("That day has passed."))

    def _check_trigger(self) -> None:
        if not self.trigger:
            if self.trigger_price is not None or self.trigger_instrument:
                raise _fault("trigger", _("Say what the stop order waits for."))
            return
        if self.trigger_price is None:
            raise _fault("trigger_price", _("A stop order needs its trigger price."))
        check_price(self.trigger_price, "trigger_price")
        watched = self.trigger_instrument
        if watched and not (
            watched.market == self.instrument.market and watched.is_quoted_on(today())
        ):
            message = _("A stop can watch only an instrument quoted on the same market.")
            raise _fault("trigger_instrument", message)
        if self.local:
            raise _fault("local", _("A stop order is already local until its trigger is met."))

    def _check_account(self) -> None:
        for_client = self.account == Account.CLIENT
        if for_client != bool(self.client_code):
            message = _("An order for a client, and no other, gives the client's short code.")
            raise _fault("client_code", message, "RIF 2021 §16.8")
        if for_client and self.market_maker:
            message = _("A market maker trades on its own account.")
            raise _fault("market_maker", message, "SZO §16.1")


def check_price(price: Decimal | None, field: str = "price") -> None:
    if price is not None and (not TICK <= price <= MAX_PRICE or price % TICK):
        message = _("A price is from %(low)s to %(high)s PLN, to the grosz.")
        raise _fault(field, phrase(message, low=TICK, high=MAX_PRICE))


def check_volume(volume: int | None) -> None:
    if volume is not None and not 1 <= volume <= MAX_VOLUME:
        message = _("One order may hold from %(low)s to %(high)s contracts.")
        raise _fault("volume", phrase(message, low=1, high=MAX_VOLUME))


def _fault(field: str, message: StrOrPromise, rule: str = "SZO §25") -> Refusal:
    return Refusal(f"invalid_{field}", message, rule=rule, field=field)
