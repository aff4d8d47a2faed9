from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import DayField, ReasonField, StepForm
from oversight.long_codes import LONG_CODE_LENGTH, NAME_LENGTH, Holder
from oversight.models.mifid import SHORT_CODE_LENGTH
from oversight.selectors import mifid

_FOR_CLIENTS = _("Only for a natural person, and required if they are a client.")
_UNREMEMBERED = forms.TextInput(attrs={"autocomplete": "off"})


class MeaningForm(StepForm):
    holder = forms.ChoiceField(label=_("Stands for"), choices=Holder.choices)
    long_code = forms.CharField(
        label=_("Long code"),
        max_length=LONG_CODE_LENGTH,
        widget=_UNREMEMBERED,
        help_text=_(
            "An LEI, an algorithm's id, or a country and a number, such as PL and a PESEL."
        ),
    )
    first_name = forms.CharField(
        label=_("First names"),
        max_length=NAME_LENGTH,
        required=False,
        widget=_UNREMEMBERED,
        help_text=_FOR_CLIENTS,
    )
    surname = forms.CharField(
        label=_("Surname"), max_length=NAME_LENGTH, required=False, widget=_UNREMEMBERED
    )
    birth_date = DayField(
        label=_("Date of birth"), required=False, help_text=_("If empty, taken from the PESEL.")
    )

    def prepare(self) -> None:
        if self.record:
            self.initial = {"holder": self.record.holder, "long_code": self.record.long_code}


class ShortCodeForm(MeaningForm):
    code = forms.CharField(label=_("Short code"), max_length=SHORT_CODE_LENGTH)
    field_order = ["code"]


class CorrectionForm(StepForm):
    order = forms.IntegerField(label=_("Order number"), min_value=1, max_value=2**63 - 1)
    client_code = forms.CharField(
        label=_("Client's short code"), max_length=SHORT_CODE_LENGTH, required=False
    )
    decision_code = forms.CharField(
        label=_("Decision short code"),
        max_length=SHORT_CODE_LENGTH,
        help_text=_("OUT OF FIRM if nobody in your firm decided."),
    )
    execution_code = forms.CharField(label=_("Execution short code"), max_length=SHORT_CODE_LENGTH)
    hedging = forms.BooleanField(label=_("Hedging order"), required=False)
    reason = ReasonField(label=_("Reason"))

    def prepare(self) -> None:
        number = self.initial.get("order", "")
        if number.isdecimal() and (orders := list(self.record.orders.filter(pk=number[:18]))):
            marks = mifid.marks_of(self.record, orders)[orders[0].pk]
            names = ("client_code", "decision_code", "execution_code", "hedging")
            self.initial = {"order": number, **dict(zip(names, marks, strict=True))}
