"""Importing bank statements, and booking what came."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor
from core.calendar import today
from core.errors import Conflict, Refusal
from core.models import Company
from core.roles import Role
from core.tables import Source, read_bytes
from core.tables.imports import Importer, Report
from core.text import phrase
from core.workflow import advance, lock
from fees.bank.matching import Debt, Matcher, debts_of
from fees.bank.statements import COLUMNS, Transfer, account_key, read_statement
from fees.models import Allocation, Charge, Invoice, Payment
from fees.services import allocations
from fees.services.invoices import issue_invoice
from fees.services.ledger import open_ledger


@transaction.atomic
def import_statement(source: Source, /, *, actor: Actor) -> Report:
    open_ledger(actor)
    content = read_bytes(source)
    statement = read_statement(content)
    matcher, booked, unclear = Matcher(), 0, 0
    for payment in _new_payments(statement.transfers):
        match = matcher.match(payment)
        payment.company_id, payment.doubt = match.company_id, match.doubt
        payment.save()
        if match.doubt:
            unclear += 1
        else:
            _book(lock(payment), match.debts, actor)
            booked += 1
    repeated = len(statement.transfers) - booked - unclear
    facts = {"booked": booked, "unclear": unclear, "repeated": repeated}
    facts["skipped"] = statement.skipped
    if booked or unclear:
        digest = hashlib.sha256(content).hexdigest()
        summary = _("Imported a bank statement")
        audit.record("statement.import", summary, actor=actor, sha256=digest, counts=facts)
    lines = [
        _("Payments booked: %(booked)s."),
        _("Payments to be explained: %(unclear)s."),
        _("Already imported: %(repeated)s."),
        _("Left out as outgoing or not in PLN: %(skipped)s."),
    ]
    elsewhere = _("The statement is for %(account)s, which is not the account on the invoices.")
    others = statement.accounts - {account_key(settings.OPERATOR["iban"])}
    warnings = [*statement.warnings, *(phrase(elsewhere, account=each) for each in sorted(others))]
    return Report([phrase(line, **facts) for line in lines], facts, warnings)


STATEMENT = Importer(
    _("Import a bank statement"),
    _("An MT940 file, or a table with the columns below. No transfer is booked twice."),
    frozenset({Role.FINANCE}),
    import_statement,
    COLUMNS,
)


@transaction.atomic
def book_payment(
    payment: Payment, *, company: Company, invoices: Sequence[Invoice] = (), actor: Actor
) -> Payment:
    """Pay the invoices named, then the company's oldest debts. The rest is its credit."""
    open_ledger(actor)
    payment = lock(payment, "book")
    if any(invoice.company_id != company.pk for invoice in invoices):
        message = _("An invoice belongs to another company.")
        raise Refusal("other_company", message, field="invoices")
    payment.company = company
    debts = debts_of(company.pk)
    fees = [debt for debt in debts if isinstance(debt.record, Charge)]
    _book(payment, [debt for debt in debts if debt.record in invoices] or fees, actor)
    return payment


@transaction.atomic
def set_aside(payment: Payment, *, reason: str, actor: Actor) -> Payment:
    """For money that pays no fee: interest, a mistake, a transfer that was sent back."""
    open_ledger(actor)
    payment = lock(payment, "set_aside")
    payment.company, payment.doubt = None, ""
    advance(payment, "set_aside", actor=actor, reason=reason)
    return payment


@transaction.atomic
def undo_booking(payment: Payment, *, reason: str, actor: Actor) -> Payment:
    """The invoices that it paid are unpaid again, and the payment waits to be explained."""
    open_ledger(actor)
    payment = lock(payment, "reopen")
    if payment.allocations.filter(invoice=None).exists():
        raise Conflict("refunded", _("A payment that was partly refunded cannot be undone."))
    allocations.take_back(payment.allocations.all(), up_to=payment.amount)
    company, payment.company, payment.doubt = payment.company, None, Payment.Doubt.UNDONE
    advance(payment, "reopen", actor=actor, reason=reason)
    if company:
        allocations.rebalance(company)
    return payment


@transaction.atomic
def record_refund(payment: Payment, *, actor: Actor) -> Payment:
    """Note that what was left of a payment has been sent back to the company."""
    open_ledger(actor)
    credit = Payment.objects.credit().filter(pk=payment.pk).first()
    if credit is None:
        raise Conflict("no_credit", _("Nothing is left of this payment."))
    Allocation.objects.create(payment=credit, amount=credit.remainder)
    summary = phrase(_("Refunded %(amount)s PLN"), amount=credit.remainder)
    audit.record("payment.refund", summary, actor=actor, about=credit, amount=credit.remainder)
    return credit


def _book(payment: Payment, debts: Sequence[Debt], actor: Actor) -> None:
    """An application fee gets its invoice when it is paid, which is when its VAT falls due."""
    invoices = [debt.record for debt in debts if isinstance(debt.record, Invoice)]
    fees = [debt.record for debt in debts if isinstance(debt.record, Charge)]
    payment.doubt = ""
    advance(payment, "book", actor=actor)
    if fees:
        company, day = fees[0].company, min(payment.received_on, today())
        charges = Charge.objects.filter(pk__in=[fee.pk for fee in fees])
        # If it cannot be issued, the money stays as credit and the monthly run names the cause.
        with suppress(Refusal):
            issue_invoice(company, charges, start=day, end=day, paid_by=payment, actor=actor)
    left = Payment.objects.with_remainder().get(pk=payment.pk).remainder
    allocations.spend(payment, left, first=invoices)


def _new_payments(transfers: Sequence[Transfer]) -> Iterator[Payment]:
    """Each stored payment accounts for one like transfer, unless the bank's references differ."""
    stored: defaultdict[str, list[str]] = defaultdict(list)
    known = Payment.objects.filter(fingerprint__in={each.fingerprint for each in transfers})
    for fingerprint, reference in known.values_list("fingerprint", "bank_reference"):
        stored[fingerprint].append(reference)
    counts = {fingerprint: len(references) for fingerprint, references in stored.items()}
    seen: set[Transfer] = set()
    for transfer in transfers:
        key, reference = transfer.fingerprint, transfer.bank_reference
        # A file may hold one statement twice. Only the bank's reference can prove that.
        if reference and transfer in seen:
            continue
        seen.add(transfer)
        alike = [each for each in stored[key] if not (each and reference) or each == reference]
        if alike:
            stored[key].remove(max(alike))
        else:
            counts[key] = counts.get(key, 0) + 1
            yield Payment(fingerprint=key, ordinal=counts[key], **asdict(transfer))
