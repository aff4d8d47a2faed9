"""Issuing invoices, corrections and debit notes."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Case, QuerySet, Sum, When
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor
from core.calendar import business_days, today
from core.errors import Conflict, Refusal
from core.models import Company
from core.numbering import next_number
from core.text import phrase
from core.venues import Market, Venue
from fees import months
from fees.choices import Fee, Taxation
from fees.ksef import gateway
from fees.models import Allocation, Charge, Invoice, InvoiceLine, KsefSubmission, Payment
from fees.models.charges import ChargeQuerySet
from fees.models.fields import ZERO
from fees.rules import PAYMENT_DAYS
from fees.services import allocations, papers
from fees.services.charges import BATCH, reversal_of
from fees.services.ledger import open_ledger
from fees.tariff import new_charge
from fees.vat import taxation_of, vat_on, vat_rate_of

_PARTY = ("name", "street", "postal_code", "city", "country", "vat_number", "code")
_LINE_KEYS = ("venue", "fee", "market", "item", "unit", "unit_price")
_AUTOMATIC_REASONS = {
    Fee.TRADE: "zwrot opłat od anulowanych transakcji",
    Fee.DISCOUNT: "rozliczenie obniżki opłat animatora rynku",
}


def period_end(month: date) -> date:
    """The running month is invoiced up to today."""
    return min(months.last_day(month), today())


@transaction.atomic
def issue_invoice(
    company: Company,
    charges: QuerySet[Charge],
    *,
    start: date,
    end: date,
    paid_by: Payment | None = None,
    actor: Actor,
) -> Invoice:
    """One invoice for those of the company's charges that have none yet."""
    open_ledger(actor)
    if not (company.street and company.city):
        message = _("The company has no address, which an invoice must give.")
        raise Refusal("no_address", message, rule="art. 106e ust. 1 pkt 3 ustawy o VAT")
    invoice = _blank(Invoice.Kind.INVOICE, company, start, end)
    invoice.taxation, invoice.vat_rate = (
        taxation_of(company.country),
        vat_rate_of(company.country, end),
    )
    return _issue(invoice, charges & company.charges.unbilled(), actor, paid_by)


@transaction.atomic
def issue_debit_note(fine: Charge, *, actor: Actor) -> Invoice:
    """A fine is no sale, so it has neither VAT nor a place in KSeF."""
    open_ledger(actor)
    note = _blank(Invoice.Kind.DEBIT_NOTE, fine.company, fine.day, fine.day)
    note.taxation = Taxation.NONE
    return _issue(note, Charge.objects.filter(pk=fine.pk, fee=Fee.FINE, invoice=None), actor)


def invoices_to_correct() -> QuerySet[Invoice]:
    """A correction quotes the KSeF number of its invoice, so it waits for one that is coming."""
    waiting = Charge.objects.filter(corrects__isnull=False, invoice=None).values("corrects")
    return Invoice.objects.filter(pk__in=waiting).exclude(ksef__state__in=KsefSubmission.UNDER_WAY)


@transaction.atomic
def issue_correction(original: Invoice, *, reason: str = "", actor: Actor) -> Invoice:
    """For the reversals and discounts that arose after the invoice was issued."""
    open_ledger(actor)
    charges = Charge.objects.filter(corrects=original, invoice=None)
    fees = set(charges.values_list("fee", flat=True).distinct())
    correction = _blank(
        Invoice.Kind.CORRECTION, original.company, original.period_start, original.period_end
    )
    correction.corrects, correction.buyer = original, original.buyer
    correction.taxation, correction.vat_rate = original.taxation, original.vat_rate
    correction.reason = reason or "; ".join(
        words for fee, words in _AUTOMATIC_REASONS.items() if fee in fees
    )
    return _issue(correction, charges, actor)


@transaction.atomic
def correct_to_zero(invoice: Invoice, *, reason: str, rebill: bool, actor: Actor) -> Invoice:
    """Undo an invoice whole. With `rebill` the next run invoices its charges again, with the
    company's data as they then stand.
    """
    _begin_correcting(invoice, reason, actor)
    family = [invoice, *invoice.corrections.all()]
    billed = Charge.objects.within(invoice).filter(invoice__in=family)
    standing = billed.standing().order_by("id").iterator(BATCH)
    while batch := list(islice(standing, BATCH)):
        Charge.objects.bulk_create(reversal_of(each, corrects_id=invoice.pk) for each in batch)
        Charge.objects.bulk_create(_again(each) for each in batch if rebill)
    return issue_correction(invoice, reason=reason, actor=actor)


@transaction.atomic
def correct_line(
    invoice: Invoice, *, position: int, unit_price: Decimal, reason: str, actor: Actor
) -> Invoice:
    """Lower the net unit price of one line; a price of zero withdraws the line.

    A line that a correction has repriced is corrected again on that correction.
    """
    original = invoice.corrects or invoice
    _begin_correcting(original, reason, actor)
    groups = dict(enumerate(_groups(invoice), start=1))
    if position not in groups:
        raise Refusal("unknown_line", _("The invoice has no such line."), field="position")
    group = groups[position]
    if not group["unit_price"] or not 0 <= unit_price / group["unit_price"] < 1:
        message = _("Name a price nearer to zero than the line's, or zero.")
        raise Refusal("price_not_lower", message, field="unit_price")
    charges = _charges_in(invoice, group).standing()
    if not charges.exists():
        raise Conflict("line_corrected", _("This line has already been corrected."))
    discounts = Charge.objects.within(original).standing().filter(fee=Fee.DISCOUNT)
    if group["fee"] == Fee.TRADE and discounts.filter(trade__in=charges.values("trade")).exists():
        raise Conflict("line_discounted", _("First withdraw the discount on these trades."))
    standing = charges.order_by("id").iterator(BATCH)
    while batch := list(islice(standing, BATCH)):
        Charge.objects.bulk_create(reversal_of(each, corrects_id=original.pk) for each in batch)
        Charge.objects.bulk_create(
            _repriced(each, unit_price, original) for each in batch if unit_price
        )
    return issue_correction(original, reason=reason, actor=actor)


def _begin_correcting(invoice: Invoice, reason: str, actor: Actor) -> None:
    """What already waits for a correction gets its own, with its own reason."""
    open_ledger(actor)
    if not reason.strip():
        raise Refusal("reason_required", _("A correction needs a reason."), field="reason")
    if KsefSubmission.objects.filter(invoice=invoice, state__in=KsefSubmission.UNDER_WAY).exists():
        raise Conflict("awaiting_ksef", _("Wait until KSeF has answered about this invoice."))
    if invoice.kind != Invoice.Kind.INVOICE:
        raise Conflict("not_correctable", _("Only an ordinary invoice can be corrected."))
    if invoices_to_correct().filter(pk=invoice.pk).exists():
        issue_correction(invoice, actor=actor)


def _repriced(charge: Charge, unit_price: Decimal, original: Invoice) -> Charge:
    return new_charge(
        source_key=f"repriced:{charge.pk}",
        fee=charge.fee,
        unit_price=unit_price,
        corrects=original,
        **charge.fact(),
    )


def _again(charge: Charge) -> Charge:
    return new_charge(
        source_key=f"rebill:{charge.pk}",
        fee=charge.fee,
        unit_price=charge.unit_price,
        terms=charge.terms,
        **charge.fact(),
    )


def _blank(kind: Invoice.Kind, company: Company, start: date, end: date) -> Invoice:
    return Invoice(
        kind=kind,
        company=company,
        seller=dict(settings.OPERATOR),
        buyer={name: getattr(company, name) for name in _PARTY},
        issued_on=today(),
        period_start=start,
        period_end=end,
        due_on=business_days().on_or_after(today() + timedelta(days=PAYMENT_DAYS.at())),
        net=ZERO,
        vat=ZERO,
        gross=ZERO,
    )


def _issue(
    invoice: Invoice, charges: QuerySet[Charge], actor: Actor, paid_by: Payment | None = None
) -> Invoice:
    series = Invoice.SERIES[Invoice.Kind(invoice.kind)]
    number = next_number(f"invoice.{invoice.kind}", year=invoice.issued_on.year)
    invoice.number = f"{series}/{number}"
    invoice.save()
    # The lines are summed from the rows that were claimed, so the two cannot differ.
    claimed = (charges & Charge.objects.within(invoice)).update(invoice=invoice)
    lines = InvoiceLine.objects.bulk_create(_lines(invoice))
    invoice.net = sum((line.net for line in lines), ZERO)
    if not claimed or (invoice.net <= 0 and not invoice.corrects):
        raise Conflict("nothing_to_invoice", _("There is nothing left to invoice."))
    # A correction brings the VAT to what the corrected invoice would have had.
    net_before, vat_before = papers.totals_before(invoice)
    invoice.vat = vat_on(net_before + invoice.net, invoice.vat_rate) - vat_before
    invoice.gross = invoice.net + invoice.vat
    invoice.save(update_fields=["net", "vat", "gross"])
    if paid_by:
        amount = min(paid_by.amount, invoice.gross)
        Allocation.objects.create(payment=paid_by, invoice=invoice, amount=amount)
    else:
        allocations.rebalance(invoice.company)
    is_sale = invoice.kind != Invoice.Kind.DEBIT_NOTE
    if is_sale:
        invoice.xml = papers.store_xml(invoice, lines)
    invoice.pdf = papers.issue_pdf(invoice, lines)
    invoice.save(update_fields=["xml", "pdf"])
    summary = phrase(_("Issued %(number)s"), number=invoice.number)
    audit.record("invoice.issue", summary, actor=actor, about=invoice, gross=invoice.gross)
    if is_sale and gateway.is_configured():
        KsefSubmission.objects.create(invoice=invoice)
    else:
        papers.deliver(invoice)
    return invoice


def _groups(invoice: Invoice) -> list[dict[str, Any]]:
    """The invoice's charges summed into lines, always in the same order."""
    # Trades share a line. Any other charge has one for its subject.
    claimed = Charge.objects.on(invoice).order_by()
    keys = claimed.values(*_LINE_KEYS, own_subject=Case(When(trade=None, then="subject")))
    groups: list[Any] = list(keys.annotate(units=Sum("quantity"), amount=Sum("net")))
    groups.sort(
        key=lambda group: (
            Venue.values.index(group["venue"]),
            Fee.values.index(group["fee"]),
            group["item"],
            group["own_subject"] or "",
            group["unit_price"],
            group["market"],
            group["unit"],
        )
    )
    return groups


def _charges_in(invoice: Invoice, group: dict[str, Any]) -> ChargeQuerySet:
    charges = Charge.objects.on(invoice).filter(**{key: group[key] for key in _LINE_KEYS})
    if group["own_subject"] is not None:
        return charges.filter(trade=None, subject=group["own_subject"])
    return charges.exclude(trade=None)


def _lines(invoice: Invoice) -> list[InvoiceLine]:
    return [
        InvoiceLine(
            invoice=invoice,
            position=position,
            description=_description(group),
            quantity=group["units"],
            net=group["amount"],
            **{key: group[key] for key in _LINE_KEYS if key != "market"},
        )
        for position, group in enumerate(_groups(invoice), start=1)
    ]


def _description(group: dict[str, Any]) -> str:
    with translation.override("pl"):
        place = Market(group["market"]) if group["market"] else Venue(group["venue"])
        text = f"{Fee(group['fee']).label} – {place.label}"
    if subject := group["own_subject"]:
        text += f", {subject}"
    return f"{text} (pkt {group['item']})" if group["item"] else text
