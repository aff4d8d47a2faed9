"""What the portal and the admin show of charges, invoices and payments."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from stdnum import iban

from core.models import Document, User
from core.models.base import Tone
from core.tables import FORMATS
from core.text import phrase
from core.ui.cells import Column, Link, badge
from core.ui.records import RecordPages
from core.ui.sections import Section, facts, itself, table
from fees.models import Charge, Invoice, Payment
from fees.selectors import charges, invoices
from fees.selectors.access import LEDGER_READERS

_TONES: dict[str, Tone] = {
    Invoice.Status.UNPAID: "waiting",
    Invoice.Status.PART_PAID: "waiting",
    Invoice.Status.OVERDUE: "bad",
    Invoice.Status.PAID: "good",
}


def status_badge(invoice: Invoice) -> str | None:
    if invoice.corrects_id:
        return None
    return badge(invoice.status.label, _TONES.get(invoice.status, "neutral"))


def _of_original(name: str) -> Any:
    """A correction has no balance of its own."""
    return lambda invoice: None if invoice.corrects_id else getattr(invoice, name)


def _account(invoice: Invoice) -> str | None:
    return iban.format(invoice.seller["iban"]) if invoice.outstanding else None


def _pdf(invoice: Invoice) -> Link:
    return Link(_("Download PDF"), Document(pk=invoice.latest_pdf_id).get_absolute_url())


STATUS: Column = (_("Payment"), status_badge)
LEFT_TO_PAY: Column = (_("Left to pay"), _of_original("outstanding"))
DUE: Column = (_("Due date"), _of_original("due_on"))
PDF: Column = ("PDF", _pdf)
ARITHMETIC: Column = (_("Calculation"), "arithmetic")
DEBTS: Sequence[Column] = [(_("Invoice"), itself), "due_on", LEFT_TO_PAY, STATUS]


class ChargeText(RecordPages):
    facts = [
        "company", "day", "venue", "market", "item", "subject", (_("Source"), "source"), "side",
        ARITHMETIC, "net", "invoice", "corrects", "reverses",
    ]  # fmt: skip
    shows_documents = False

    def visible(self, user: User) -> QuerySet[Charge]:
        return charges.charges(user)


class InvoiceText(RecordPages):
    facts = [
        STATUS, LEFT_TO_PAY, DUE,
        (pgettext_lazy("invoice", "Buyer"), lambda invoice: invoice.buyer["name"]),
        (_("Tax number"), lambda invoice: invoice.buyer["vat_number"]),
        "issued_on", "period_start", "period_end", "corrects", "reason", "taxation", "vat_rate",
        "net", "vat", "gross",
        (_("Bank account"), _account),
        (_("KSeF number"), "ksef_number"),
    ]  # fmt: skip

    def visible(self, user: User) -> QuerySet[Invoice]:
        return invoices.invoices(user)

    def heading(self, record: Invoice, user: User) -> str:
        return f"{record.get_kind_display()} {record.number}"

    def links(self, record: Invoice, user: User) -> Iterable[Link]:
        yield _pdf(record)
        if record.xml_id:
            yield Link("XML FA(3)", Document(pk=record.xml_id).get_absolute_url())
            for name in FORMATS:
                label = phrase(_("Details (%(format)s)"), format=name.upper())
                yield Link(label, reverse("invoice-details", args=[record.pk, name]))

    def sections(self, record: Invoice, user: User) -> Iterable[Section]:
        price: Column = (_("Unit price"), "price")
        quantity: Column = (_("Quantity"), lambda line: Decimal(line.quantity))
        columns = ["position", "description", quantity, "unit", price, "net"]
        yield table(_("Lines"), record.lines.all(), columns, user)
        corrections: list[Column] = [(_("Number"), itself), "issued_on", "reason", "gross"]
        paid = invoices.allocations(user).filter(invoice=record)
        tables = [
            table(_("Corrections"), record.corrections.order_by("id"), corrections, user),
            table(_("Payments"), paid, ["payment", "amount", "created_at"], user),
            table(_("Reminders"), record.reminders.all(), ["ordinal", "sent_on", "amount"], user),
        ]
        yield from (section for section in tables if section.data["rows"])
        if record.submission and user.role in LEDGER_READERS:
            yield facts("KSeF", record.submission, ["state", "receipt", "last_error"], user)


class PaymentText(RecordPages):
    facts = [
        "state", "received_on", "amount", "payer_name", "payer_account", "title",
        "bank_reference", "company", "doubt", (_("Not yet used"), "remainder"),
    ]  # fmt: skip

    def visible(self, user: User) -> QuerySet[Payment]:
        return invoices.payments(user)

    def sections(self, record: Payment, user: User) -> Iterable[Section]:
        used = invoices.allocations(user).filter(payment=record)
        target: Column = (_("Invoice"), lambda part: part.invoice or _("refund"))
        if used:
            yield table(_("What it paid"), used, [target, "amount", "created_at"], user)
        if record.state == Payment.State.UNCLEAR and record.company:
            unpaid = record.company.invoices.unpaid()
            yield table(_("The company's unpaid invoices"), unpaid, DEBTS, user)
