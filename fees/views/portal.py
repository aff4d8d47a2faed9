from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.roles import Role
from core.tables import FORMATS
from core.text import show
from core.ui.cells import Column
from core.ui.portal import PortalPages, UserRequest, for_roles
from core.ui.sections import table
from core.venues import Venue
from fees.filters import ChargeFilter, InvoiceFilter
from fees.selectors import invoices
from fees.selectors.access import LEDGER_AND_MEMBERS
from fees.selectors.tariff import tariff
from fees.views.records import (
    ARITHMETIC,
    DUE,
    LEFT_TO_PAY,
    PDF,
    STATUS,
    ChargeText,
    InvoiceText,
    PaymentText,
)


class ChargePages(ChargeText, PortalPages):
    name = "charge"
    title = _("Charges")
    introduction = _("Fees as they accrue, in PLN net of VAT. They are invoiced monthly.")
    empty = _("Nothing has been charged yet. The tariff lists the fees.")
    roles = {Role.MEMBER}
    columns = ["subject", "day", "fee", "item", ARITHMETIC, "net", "invoice"]
    search_fields = ["subject"]
    filterset_class = ChargeFilter


class InvoicePages(InvoiceText, PortalPages):
    name = "invoice"
    title = _("Invoices")
    introduction = _("Amounts are in PLN. Please give the invoice's number in the transfer title.")
    empty = _("Your first invoice comes after the end of the month.")
    roles = {Role.MEMBER}
    columns = ["number", "kind", "issued_on", "gross", DUE, LEFT_TO_PAY, STATUS, PDF]
    search_fields = ["number", "ksef__ksef_number"]
    filterset_class = InvoiceFilter


class PaymentPages(PaymentText, PortalPages):
    name = "payment"
    title = _("Payments")
    empty = _("Your transfers show here once the bank statement has been booked.")
    roles = {Role.MEMBER}
    columns = ["received_on", "amount", "title", (_("Not yet used"), "remainder")]


@require_safe
@for_roles(LEDGER_AND_MEMBERS)
def invoice_details(request: UserRequest, pk: int, file_format: str) -> HttpResponseBase:
    if file_format not in FORMATS:
        raise Http404
    invoice = get_object_or_404(invoices.invoices(request.user), pk=pk)
    return invoices.details_file(invoice, file_format)


@login_not_required
@require_safe
def tariff_page(request: HttpRequest) -> HttpResponse:
    columns: list[Column] = [
        (_("Tariff item"), "item"),
        (_("Fee"), "label"),
        (_("Amount"), lambda item: f"{show(item.value)} {item.unit}"),
        (_("Changes at"), "changes_at"),
        (_("New amount"), "next_value"),
    ]
    items = tariff()
    context = {
        "title": _("Tariff"),
        "introduction": _("The fees in force today, net of VAT, and the changes announced."),
        "sections": [
            table(venue.label, [i for i in items if i.venue == venue], columns, request.user)
            for venue in Venue
        ],
    }
    return TemplateResponse(request, "fees/report.html", context)
