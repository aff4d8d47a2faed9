from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.roles import Role
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from fees.admin.runs import PREPARE
from fees.forms import CorrectionForm, LineCorrectionForm
from fees.ksef import gateway
from fees.models import Charge, Invoice, KsefSubmission
from fees.selectors.access import LEDGER_READERS
from fees.selectors.invoices import with_status
from fees.services import invoices, ksef, reminders
from fees.views.records import ARITHMETIC, DUE, LEFT_TO_PAY, STATUS, ChargeText, InvoiceText


class StatusFilter(admin.SimpleListFilter):
    title = _("Payment")
    parameter_name = "status"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return Invoice.Status.choices

    def queryset(self, request: Any, queryset: Any) -> Any:
        return with_status(queryset, status) if (status := self.value()) else queryset


def _can_be_sent(invoice: Invoice, user: Any) -> bool:
    submission = invoice.submission
    is_out = submission is None or submission.state == KsefSubmission.State.REJECTED
    return gateway.is_configured() and invoice.xml_id is not None and is_out


def _can_be_reminded_of(invoice: Invoice, user: Any) -> bool:
    is_overdue = invoice.status == Invoice.Status.OVERDUE
    return is_overdue and not invoice.reminders.filter(sent_on=today()).exists()


def _has_line_to_correct(invoice: Invoice, user: Any) -> bool:
    is_sale = invoice.kind != Invoice.Kind.DEBIT_NOTE
    return is_sale and Charge.objects.on(invoice).standing().exists()


@admin.register(Charge)
class ChargeAdmin(ChargeText, RecordAdmin):
    roles = LEDGER_READERS
    menu = (Group.FINANCE, "toll", 40)
    columns = ["subject", "company", "day", "fee", ARITHMETIC, "net", "invoice"]
    list_filter = ["fee", "venue", "company"]
    sortable_by = ()


@admin.register(Invoice)
class InvoiceAdmin(InvoiceText, RecordAdmin):
    roles = LEDGER_READERS
    menu = (Group.FINANCE, "receipt_long", 10)
    columns = ["number", "company", "issued_on", "gross", DUE, LEFT_TO_PAY, STATUS]
    facts = ["company", *InvoiceText.facts]
    list_filter = [StatusFilter, "kind", "taxation"]
    search_fields = ["number", "company__name", "company__vat_number", "ksef__ksef_number"]
    list_steps = [PREPARE]
    steps = [
        Step(
            "remind",
            _("Send a reminder"),
            reminders.remind,
            {Role.FINANCE},
            when=_can_be_reminded_of,
            explanation=_("The company gets a notice and an e-mail with what is left to pay."),
        ),
        Step("send", _("Send to KSeF"), ksef.send_to_ksef, {Role.FINANCE}, when=_can_be_sent),
        Step(
            "correct-line",
            _("Correct a line"),
            invoices.correct_line,
            {Role.FINANCE},
            LineCorrectionForm,
            when=_has_line_to_correct,
            explanation=_(
                "A correcting invoice lowers the line. What was overpaid becomes the company's "
                "credit."
            ),
            done=_("The correcting invoice is issued."),
            quiet=True,
        ),
        Step(
            "correct",
            _("Correct to zero"),
            invoices.correct_to_zero,
            {Role.FINANCE},
            CorrectionForm,
            when=lambda invoice, user: invoice.kind == Invoice.Kind.INVOICE and invoice.owed,
            explanation=_(
                "A correcting invoice undoes this one. What was paid becomes the company's credit."
            ),
            danger=True,
        ),
    ]
