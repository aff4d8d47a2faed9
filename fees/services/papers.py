"""An invoice's files, and their way to the member."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.db.models import BigIntegerField, DateTimeField, Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from stdnum import iban

from brokers.selectors import contact_persons
from core.compiled import Compiled
from core.models import Company, Document, User
from core.roles import Role
from core.services import documents, notices
from core.text import phrase
from fees.ksef import fa3, gateway
from fees.models import Invoice, InvoiceLine
from fees.models.fields import ZERO

READERS = {Role.FINANCE}
_TITLES: dict[str, str] = {
    Invoice.Kind.INVOICE: "Faktura",
    Invoice.Kind.CORRECTION: "Faktura korygująca",
    Invoice.Kind.DEBIT_NOTE: "Nota obciążeniowa",
}
_WITH_BALANCE = Compiled(
    lambda pk: Invoice.objects.with_balance().filter(pk=pk).select_related("company", "ksef"),
    pk=BigIntegerField(),
)
_CONTACTS = Compiled(
    lambda company, now: contact_persons(company, at=now),
    company=BigIntegerField(),
    now=DateTimeField(),
)


def totals_before(invoice: Invoice) -> tuple[Decimal, Decimal]:
    """The net and the VAT that a correction starts from."""
    if (original := invoice.corrects) is None:
        return ZERO, ZERO
    earlier = original.corrections.filter(pk__lt=invoice.pk).aggregate(
        net=Sum("net", default=ZERO), vat=Sum("vat", default=ZERO)
    )
    return original.net + earlier["net"], original.vat + earlier["vat"]


def store_xml(invoice: Invoice, lines: Sequence[InvoiceLine]) -> Document:
    content = fa3.build(invoice, lines)
    fa3.validate(content)
    return _store_xml(invoice, content, "invoice.xml", f"{_title(invoice)} FA(3)")


def store_receipt(invoice: Invoice, content: bytes) -> Document:
    return _store_xml(invoice, content, "invoice.receipt", f"UPO {invoice.number}")


def issue_pdf(invoice: Invoice, lines: Sequence[InvoiceLine], ksef_number: str = "") -> Document:
    names = (
        "kind", "number", "seller", "buyer", "issued_on", "period_start", "period_end", "due_on",
        "taxation", "vat_rate", "net", "vat", "gross", "reason",
    )  # fmt: skip
    facts: dict[str, Any] = {name: getattr(invoice, name) for name in names}
    facts |= {
        "operator": invoice.seller,
        "heading": _title(invoice),
        "ksef_number": ksef_number,
        "paid": invoice.allocations.aggregate(paid=Sum("amount"))["paid"] or None,
        "verification_url": invoice.xml and gateway.verification_url(invoice, invoice.xml),
        "lines": [
            {
                "description": line.description,
                "quantity": line.quantity,
                "unit": fa3.UNITS[line.unit],
                "price": line.price,
                "net": line.net,
            }
            for line in lines
        ],
    }
    if original := invoice.corrects:
        net, vat = totals_before(invoice)
        facts |= {
            "original": {
                "number": original.number,
                "issued_on": original.issued_on,
                "ksef_number": original.ksef_number,
            },
            "before": _sums(net, vat),
            "after": _sums(net + invoice.net, vat + invoice.vat),
        }
    return documents.issue_pdf(
        kind="invoice",
        title=_title(invoice) + (" (KSeF)" if ksef_number else ""),
        template="documents/invoice.html",
        facts=facts,
        about=invoice,
        roles=READERS,
        company=invoice.company,
    )


def recipients(company: Company) -> list[User]:
    """The contact persons or, while the company has none, its representatives."""
    contacts = _CONTACTS.records(company=company.pk, now=timezone.now())
    return contacts or list(company.users.filter(is_active=True, is_representative=True))


def deliver(invoice: Invoice) -> None:
    [invoice] = _WITH_BALANCE.records(pk=invoice.pk)
    if invoice.corrects:
        body = _("It changes the invoice %(original)s by %(gross)s PLN.")
    elif invoice.outstanding:
        body = _(
            "Please pay %(outstanding)s PLN by %(day)s to the account %(iban)s, "
            "with %(number)s as the title."
        )
    else:
        body = _("Its %(gross)s PLN is already paid.")
    notices.tell_company(
        invoice.company,
        "invoice.issued",
        phrase("%(kind)s %(number)s", kind=Invoice.Kind(invoice.kind), number=invoice.number),
        phrase(
            body,
            number=invoice.number,
            original=invoice.corrects,
            gross=invoice.gross,
            outstanding=invoice.outstanding,
            day=invoice.due_on,
            iban=iban.format(invoice.seller["iban"]),
        ),
        about=invoice,
        link=invoice.get_absolute_url(),
        data={"invoice": invoice.pk, "number": invoice.number},
        mail_to=recipients(invoice.company),
        attachments=Document.objects.filter(pk__in=[invoice.latest_pdf_id, invoice.xml_id]),
    )


def _title(invoice: Invoice) -> str:
    return f"{_TITLES[invoice.kind]} {invoice.number}"


def _sums(net: Decimal, vat: Decimal) -> dict[str, Decimal]:
    return {"net": net, "vat": vat, "gross": net + vat}


def _store_xml(invoice: Invoice, content: bytes, kind: str, title: str) -> Document:
    return documents.store(
        content,
        kind=kind,
        title=title,
        filename=f"{title}.xml",
        media_type="application/xml",
        about=invoice,
        roles=READERS,
        company=invoice.company,
    )
