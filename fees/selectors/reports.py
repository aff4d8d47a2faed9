"""Ageing, revenue and the sales register. Pages and routes check `REPORT_READERS`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Sum
from django.db.models.functions import TruncMonth
from django.http import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.models import Company
from core.tables import download
from fees import months
from fees.choices import Fee, Taxation
from fees.models import Invoice, InvoiceLine, Payment
from fees.models.fields import ZERO

# Each band of the ageing report, with the most days overdue that it takes.
_BANDS = {"not_due": 0, "days_1_30": 30, "days_31_60": 60, "days_61_90": 90}
AGEING_LABELS = {
    "not_due": _("Not yet due"),
    "days_1_30": _("1–30 days overdue"),
    "days_31_60": _("31–60 days"),
    "days_61_90": _("61–90 days"),
    "over_90": _("Over 90 days"),
    "total": _("Left to pay"),
    "credit": _("Overpaid"),
}
REVENUE_MONTHS = 12


@dataclass
class Ageing:
    company: Company | None
    not_due: Decimal = ZERO
    days_1_30: Decimal = ZERO
    days_31_60: Decimal = ZERO
    days_61_90: Decimal = ZERO
    over_90: Decimal = ZERO
    total: Decimal = ZERO
    credit: Decimal = ZERO

    def add(self, band: str, amount: Decimal) -> None:
        setattr(self, band, getattr(self, band) + amount)

    @property
    def amounts(self) -> list[Decimal]:
        return [getattr(self, band) for band in AGEING_LABELS]


@dataclass(frozen=True)
class Revenue:
    month: date
    venue: str
    fee: str
    net: Decimal


def ageing() -> list[Ageing]:
    """What each company owes today, the longest overdue first."""
    rows: dict[int | None, Ageing] = {}
    for invoice in Invoice.objects.unpaid().select_related("company"):
        row = rows.setdefault(invoice.company_id, Ageing(invoice.company))
        days = (today() - invoice.due_on).days
        band = next((band for band, most in _BANDS.items() if days <= most), "over_90")
        row.add(band, invoice.outstanding)
        row.add("total", invoice.outstanding)
    for payment in Payment.objects.credit().select_related("company"):
        row = rows.setdefault(payment.company_id, Ageing(payment.company))
        row.add("credit", payment.remainder)
    return list(rows.values())


def ageing_total(rows: Sequence[Ageing]) -> Ageing:
    columns = zip(*(row.amounts for row in rows), strict=True)
    return Ageing(None, *(sum(column, ZERO) for column in columns))


def ageing_file(file_format: str) -> HttpResponseBase:
    headings = [_("Company"), *AGEING_LABELS.values()]
    rows = [[str(row.company), *row.amounts] for row in ageing()]
    return download(f"ageing-{today()}", headings, rows, file_format=file_format)


def revenue() -> list[Revenue]:
    """Net sales of the last months, each correction in the month that it corrects."""
    since = months.shifted(months.this_month(), 1 - REVENUE_MONTHS)
    lines = InvoiceLine.objects.filter(invoice__period_end__gte=since).exclude(fee=Fee.FINE)
    sums = lines.values_list(TruncMonth("invoice__period_end"), "venue", "fee").annotate(Sum("net"))
    return [Revenue(*row) for row in sorted(sums.order_by())]


def sales_register_file(month: date, file_format: str) -> HttpResponseBase:
    """The invoices and corrections issued in a month."""
    headings = [
        _("Number"), _("Kind"), _("Date of issue"), _("Date of sale"), _("Buyer"), _("Address"),
        _("Country"), _("Tax number"), _("Taxation"), _("VAT rate (%)"), _("Net"), "VAT",
        _("Gross"), _("Due date"), _("Corrects"), _("KSeF number"),
    ]  # fmt: skip
    sales = Invoice.objects.exclude(taxation=Taxation.NONE).select_related("corrects", "ksef")
    issued = sales.filter(issued_on__range=(month, months.last_day(month))).order_by("id")
    rows = [_register_row(invoice) for invoice in issued]
    return download(f"sales-{months.name(month)}", headings, rows, file_format=file_format)


def _register_row(invoice: Invoice) -> list[object]:
    buyer = invoice.buyer
    return [
        invoice.number, invoice.get_kind_display(), invoice.issued_on, invoice.period_end,
        buyer["name"], "{street}, {postal_code} {city}".format(**buyer), buyer["country"],
        buyer["vat_number"], invoice.get_taxation_display(), invoice.vat_rate, invoice.net,
        invoice.vat, invoice.gross, invoice.due_on, invoice.corrects, invoice.ksef_number,
    ]  # fmt: skip
