"""The order ticket, and the forms of the steps on orders."""

import hashlib
import secrets
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import WARSAW, today
from core.errors import Refusal
from core.forms import UNCHOSEN, ClockField, DayField, NumberField, ReasonField, StepForm
from core.models import Company
from core.roles import Role
from core.text import phrase
from core.venues import Market
from instruments.models import Instrument
from membership.models import Membership
from membership.selectors import admissions_in_force
from trading.choices import Account, Side, Trigger, Validity
from trading.models import OrderBook
from trading.models.orders import CODE_LENGTH
from trading.services.limits import MAX_LIMIT
from trading.tickets import Ticket


class InstrumentField(forms.ModelChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Instrument.objects.none(), to_field_name="code", **kwargs)


class MemberField(forms.ModelChoiceField):
    def __init__(self) -> None:
        members = Company.objects.filter(pk__in=Membership.objects.values("company"))
        super().__init__(members.order_by("name"), label=_("Member"))


def _price(label: Any, **options: Any) -> NumberField:
    return NumberField(label=label, max_digits=12, decimal_places=2, **options)


def code_field(label: Any, help_text: Any = "") -> forms.CharField:
    return forms.CharField(label=label, max_length=CODE_LENGTH, required=False, help_text=help_text)


def _amount(label: Any) -> NumberField:
    return NumberField(
        label=label, decimal_places=2, min_value=0, max_value=MAX_LIMIT, required=False
    )


class InstrumentForm(StepForm):
    def prepare(self) -> None:
        offered = Instrument.objects.quoted_on(today())
        if self.user.role == Role.MEMBER:
            own = admissions_in_force().filter(membership__company=self.user.company_id)
            offered = offered.filter(market__in=own.values("market"))
        for field in self.fields.values():
            if isinstance(field, InstrumentField):
                field.queryset = offered


class OrderForm(InstrumentForm):
    """Its cleaned data are the fields of a `Ticket`."""

    instrument = InstrumentField(label=_("Instrument"))
    side = forms.ChoiceField(label=_("Side"), choices=Side.choices, widget=forms.RadioSelect)
    volume = forms.IntegerField(label=_("Volume (contracts)"), min_value=1)
    price = _price(_("Price limit (PLN)"), required=False)
    no_limit = forms.BooleanField(
        label=_("No price limit: trade at once, and drop the rest"), required=False
    )
    validity = forms.ChoiceField(label=_("Validity"), choices=Validity.choices, required=False)
    until = ClockField(label=_("Valid until the time"), required=False)
    good_until = DayField(label=_("Valid until the day"), required=False)
    local = forms.BooleanField(label=_("Keep it local until I activate it"), required=False)
    trigger = forms.ChoiceField(
        label=_("Stop order: wait for"), choices=[("", "—"), *Trigger.choices], required=False
    )
    trigger_price = _price(_("Trigger price (PLN)"), required=False)
    trigger_instrument = InstrumentField(
        label=_("Instrument watched"), required=False, empty_label=_("the order's own")
    )
    account = forms.ChoiceField(label=_("Trading account"), choices=Account.choices, required=False)
    client_code = code_field(_("Client's short code"))
    decision_code = code_field(_("Decision short code"), _("If empty, your login."))
    execution_code = code_field(
        _("Execution short code"), _("If empty, the algorithm or your login.")
    )
    algorithm = code_field(_("Algorithm's id"))
    market_maker = forms.BooleanField(label=_("Market maker's order"), required=False)
    hedging = forms.BooleanField(label=_("Hedging order"), required=False)
    reference = code_field(_("Your own reference"))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        # A forgotten price must not become an order at any price.
        if data.pop("no_limit") != (data.get("price") is None) and "price" not in self.errors:
            self.add_error("price", _("Give a price limit or tick “No price limit”, not both."))
        if data.get("until"):
            data["until"] = datetime.combine(today(), data["until"], WARSAW)
        data["validity"] = data.get("validity") or Validity.DAY
        data["account"] = data.get("account") or Account.OWN
        return data


class ConfirmedOrderForm(OrderForm):
    """Valid only when sent again unchanged, after its page has shown what the order is worth.

    The confirmation is also the order's `key`, so a double click enters it once.
    """

    key = forms.CharField(widget=forms.HiddenInput, required=False, max_length=64)
    folded = {
        _("Validity and stop orders"): [
            "validity", "until", "good_until", "local", "trigger", "trigger_price",
            "trigger_instrument",
        ],
        _("Account, short codes and flags"): [
            "account", "client_code", "decision_code", "execution_code", "algorithm",
            "market_maker", "hedging", "reference",
        ],
    }  # fmt: skip
    preview: Ticket | None = None
    next_key = ""

    def is_valid(self) -> bool:
        if not super().is_valid():
            return False
        given = {name: value for name, value in self.cleaned_data.items() if name != "key"}
        ticket = Ticket(**{name: given[name] for name in Ticket.__dataclass_fields__})
        try:
            ticket.check()
        except Refusal as refusal:
            self.add_error(refusal.field, str(refusal))
            return False
        digest = hashlib.sha256(repr([self.user.pk, given]).encode()).hexdigest()[:32]
        if self.cleaned_data["key"].startswith(digest):
            return True
        self.preview, self.next_key = ticket, digest + secrets.token_hex(16)
        return False

    def warnings(self) -> Iterator[StrOrPromise]:
        """What the book would refuse now. It may yet change, so the order can still be sent."""
        ticket = self.preview
        book = ticket and OrderBook.objects.filter(instrument=ticket.instrument).first()
        if not (ticket and book):
            return
        low, high = book.static_low, book.static_high
        if ticket.price and low and high and not low <= ticket.price <= high:
            text = _("The limit is outside the static band of %(low)s to %(high)s PLN.")
            yield phrase(text, low=low, high=high)
        if book.max_volume and ticket.volume > book.max_volume:
            yield phrase(_("The volume is over the cap of %(cap)s."), cap=book.max_volume)

    def main_fields(self) -> list[forms.BoundField]:
        hidden = {"key", *(name for names in self.folded.values() for name in names)}
        return [field for field in self if field.name not in hidden]

    def folds(self) -> list[dict[str, Any]]:
        """A fold is open if anything in it is at fault, or is not the default."""
        defaults = (None, "", False, Validity.DAY, Account.OWN)
        return [
            {
                "title": title,
                "fields": (fields := [self[name] for name in names]),
                "is_open": any(each.errors or each.value() not in defaults for each in fields),
            }
            for title, names in self.folded.items()
        ]


class OnBehalfForm(ConfirmedOrderForm):
    company = MemberField()
    reason = ReasonField(label=_("Reason"))
    field_order = ["company"]


class ChangeForm(StepForm):
    price = _price(_("Price limit (PLN)"), required=False)
    volume = forms.IntegerField(label=_("Open volume (contracts)"), min_value=1)

    def prepare(self) -> None:
        self.initial = {"price": self.record.price, "volume": self.record.open_volume}


class ScopeForm(InstrumentForm):
    market = forms.ChoiceField(
        label=_("Market"), choices=[("", _("all")), *Market.choices], required=False
    )
    instrument = InstrumentField(label=_("Instrument"), required=False, empty_label=_("all"))


class MemberScopeForm(ScopeForm):
    company = MemberField()
    reason = ReasonField(label=_("Reason"))
    field_order = ["company"]


class BlockForm(MemberScopeForm):
    """A block cannot cover every market."""

    def prepare(self) -> None:
        super().prepare()
        self.offer("market", [("", _("that of the instrument")), *Market.choices])


class LimitsForm(StepForm):
    company = MemberField()
    market = forms.ChoiceField(label=_("Market"), choices=UNCHOSEN + Market.choices)
    cash = _amount(_("Cash cover (PLN)"))
    holdings = forms.IntegerField(
        label=_("Allowances held"), min_value=0, max_value=MAX_LIMIT, required=False
    )
    exposure = _amount(_("Exposure limit (PLN)"))
    daily = _amount(_("Daily limit (PLN)"))

    def prepare(self) -> None:
        if self.record:
            self.initial = {name: getattr(self.record, name) for name in self.fields}
            self.fields["company"].disabled = self.fields["market"].disabled = True
