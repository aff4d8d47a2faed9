from decimal import Decimal
from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import NumberField, ReasonField, StepForm
from core.models import Company
from core.text import show
from fees import months
from fees.models import Invoice, InvoiceLine
from fees.selectors.charges import are_waiting_before

_MONTHS_OFFERED = 24


class MonthField(forms.TypedChoiceField):
    """This month or an earlier one."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(choices=_recent_months, coerce=months.parse, label=_("Month"), **kwargs)


def _recent_months() -> list[tuple[str, str]]:
    recent = (months.shifted(months.this_month(), -back) for back in range(_MONTHS_OFFERED))
    return [(months.name(month), months.name(month)) for month in recent]


class RunForm(StepForm):
    month = MonthField(help_text=_("The running month is invoiced up to today."))

    def prepare(self) -> None:
        """Last month while it has something left to invoice, and else this one."""
        month = months.this_month()
        if are_waiting_before(month):
            month = months.shifted(month, -1)
        self.fields["month"].initial = months.name(month)


class RegisterForm(forms.Form):
    month = MonthField()
    format = forms.ChoiceField(label=_("Format"), choices=[("xlsx", "XLSX"), ("csv", "CSV")])


class PrintedReasonForm(StepForm):
    reason = ReasonField(label=_("Reason"), max_length=256, help_text=_("In Polish, as printed."))


class LineCorrectionForm(PrintedReasonForm):
    position = forms.TypedChoiceField(label=_("Line"), coerce=int, widget=forms.RadioSelect)
    unit_price = NumberField(
        label=_("New net unit price (PLN)"),
        max_digits=22,
        decimal_places=8,
        help_text=_("Zero withdraws the line."),
    )
    field_order = ["position", "unit_price"]

    def prepare(self) -> None:
        lines = self.record.lines.filter(quantity__gt=0)
        self.offer("position", ((line.position, _in_words(line)) for line in lines))


def _in_words(line: InvoiceLine) -> str:
    quantity = show(Decimal(line.quantity))
    return f"{line.position}. {line.description}: {quantity} × {show(line.price)} PLN"


class CorrectionForm(PrintedReasonForm):
    rebill = forms.BooleanField(
        label=_("Invoice the same charges again in the next run"), required=False
    )


class InvoicesField(forms.ModelMultipleChoiceField[Invoice]):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Invoice) -> str:
        return f"{obj.company}: {obj.number}, {show(obj.outstanding)} PLN"


class BookingForm(StepForm):
    company = forms.ModelChoiceField(Company.objects.all(), label=_("Company"))
    invoices = InvoicesField(
        Invoice.objects.none(),
        label=_("Invoices to pay first"),
        required=False,
        help_text=_("The rest goes to the company's oldest debts, and then stays as its credit."),
    )

    def prepare(self) -> None:
        unpaid = Invoice.objects.unpaid().select_related("company")
        field = cast(InvoicesField, self.fields["invoices"])
        field.queryset = unpaid.order_by("company__name", "due_on", "id")
        self.fields["company"].initial = self.record.company_id
