from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import NumberField, ReasonField, StepForm
from core.venues import Venue
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from trading.forms.orders import InstrumentField

OTF_PRODUCTS = [(each.value, each.label) for each in Product if each.market.venue is Venue.OTF]
PERIODS = [(each.value, each.label) for each in PeriodKind if each is not PeriodKind.SPOT]
NONE = [("", "—")]


def _average(label: Any, **options: Any) -> NumberField:
    return NumberField(label=label, max_digits=12, decimal_places=2, min_value=0, **options)


class CapForm(StepForm):
    cap = forms.IntegerField(
        label=_("Volume cap"),
        min_value=1,
        required=False,
        help_text=_("If empty, the highest that the average trade and the Board's minimum allow."),
    )


class EstablishForm(CapForm):
    product = forms.ChoiceField(label=_("Product"), choices=NONE + OTF_PRODUCTS, required=False)
    period_kind = forms.ChoiceField(
        label=_("Delivery period"), choices=NONE + PERIODS, required=False
    )
    instrument = InstrumentField(label=_("Or one series alone"), required=False)
    trade_size = _average(
        _("Average contracts in a trade"),
        required=False,
        help_text=_("Only if the previous year saw no trade."),
    )
    field_order = ["product", "period_kind", "instrument", "trade_size", "cap"]

    def prepare(self) -> None:
        series: Any = self.fields["instrument"]
        series.queryset = Instrument.objects.live().filter(venue=Venue.OTF)


class EmergencyForm(StepForm):
    traded = _average(_("Average daily volume traded"))
    unfilled_buys = _average(_("Average daily unfilled buys"))
    unfilled_sells = _average(_("Average daily unfilled sells"))
    trade_size = _average(_("Average contracts in a trade"))
    cap = forms.IntegerField(label=_("Volume cap"), min_value=1)
    reason = ReasonField(label=_("Reason"), help_text=_("It is published."))

    def prepare(self) -> None:
        for name in self.fields.keys() - {"reason"}:
            self.fields[name].initial = getattr(self.record, name)
