import secrets
from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.calendar import WARSAW
from core.forms import ClockField, DayField, NumberField, ReasonField, StepForm
from core.roles import Role
from core.text import phrase
from core.venues import Venue
from instruments.models import Instrument
from trading.choices import Account, Side
from trading.forms.orders import InstrumentField, MemberField, code_field
from trading.models import Auction
from trading.selectors.auctions import bidding_time, first_free_start


def _limit(**options: Any) -> NumberField:
    return NumberField(label=_("Price limit (PLN)"), max_digits=12, decimal_places=2, **options)


def _account() -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Trading account"), choices=Account.choices)


class RequestForm(StepForm):
    company = MemberField()
    instrument = InstrumentField(label=_("Instrument"))
    side = forms.ChoiceField(
        label=_("Kind of auction"), choices=Side.choices, widget=forms.RadioSelect
    )
    volume = forms.IntegerField(label=_("Volume (contracts)"), min_value=1)
    price = _limit(help_text=_("The lowest price of a sale, or the highest of a purchase."))
    day = DayField(label=_("Day of the auction"))
    start = ClockField(label=_("Bidding starts"))
    account = _account()
    client_code = code_field(_("Client's short code"))

    def prepare(self) -> None:
        series: Any = self.fields["instrument"]
        series.queryset = Instrument.objects.live().filter(venue=Venue.OTF)
        if self.user.role != Role.CLEARING:
            del self.fields["company"], self.fields["start"]


class LimitForm(StepForm):
    price = _limit()

    def prepare(self) -> None:
        self.fields["price"].initial = self.record.limit_price


class AcceptanceForm(StepForm):
    opens = ClockField(label=_("Bidding starts"), required=False)
    closes = ClockField(label=_("Bidding ends"), required=False)
    waive_minimum = forms.BooleanField(
        label=_("Allow the lower volume: it will not harm liquidity"), required=False
    )

    def prepare(self) -> None:
        auction = self.record
        start = first_free_start(auction)
        for name, moment in (("opens", start), ("closes", start + bidding_time(auction))):
            local = moment.astimezone(WARSAW)
            self.fields[name].initial = time(local.hour, local.minute)
        if auction.is_below_minimum:
            text = _("The request is for %(volume)s contracts, and the minimum is %(least)s.")
            self.fields["waive_minimum"].help_text = phrase(
                text, volume=auction.volume, least=auction.minimum_volume
            )
        else:
            del self.fields["waive_minimum"]


class RefusalForm(StepForm):
    ground = forms.ChoiceField(
        label=_("Ground"), choices=Auction.Ground.choices, widget=forms.RadioSelect
    )
    reason = ReasonField(label=_("Reason"))


class FreshKey(forms.HiddenInput):
    """New each time the form is shown: a double click bids once, and a corrected bid anew."""

    def format_value(self, value: Any) -> str:
        return secrets.token_hex(16)


class BidForm(StepForm):
    volume = forms.IntegerField(label=_("Volume (contracts)"), min_value=1)
    price = _limit(help_text=_("If the bid fills, it does so at this very price."))
    account = _account()
    client_code = code_field(_("Client's short code"))
    decision_code = code_field(_("Decision short code"), _("If empty, your login."))
    reference = code_field(_("Your own reference"))
    key = forms.CharField(widget=FreshKey, required=False, max_length=32)

    def prepare(self) -> None:
        auction = self.record
        text = _("You bid to sell %(instrument)s. Contracts in the auction: %(volume)s.")
        if auction.bid_side == Side.BUY:
            text = _("You bid to buy %(instrument)s. Contracts in the auction: %(volume)s.")
        self.fields["volume"].help_text = phrase(
            text, instrument=auction.instrument, volume=auction.volume
        )
