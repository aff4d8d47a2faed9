"""Which payment pays which invoice. For services that already hold the ledger."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import BigIntegerField, Q, QuerySet, Sum

from core.compiled import Compiled
from core.models import Company
from fees.models import Allocation, Invoice, Payment

# Asked for every invoice of a run, and slow to word.
_OVERPAID = Compiled(
    lambda company: Invoice.objects.with_balance().filter(Q(outstanding__lt=0), company=company),
    company=BigIntegerField(),
)
_CREDIT = Compiled(
    lambda company: Payment.objects.credit().filter(company=company), company=BigIntegerField()
)


def rebalance(company: Company) -> None:
    """Free what corrections have made an overpayment, and spend the company's credit."""
    for invoice in _OVERPAID.records(company=company.pk):
        take_back(invoice.allocations.all(), up_to=-invoice.outstanding)
    for payment in _CREDIT.records(company=company.pk):
        spend(payment, payment.remainder)


def spend(payment: Payment, amount: Decimal, *, first: Sequence[Invoice] = ()) -> None:
    """Pay the invoices named `first`, then the oldest debts. The rest stays as credit."""
    places = {invoice.pk: place for place, invoice in enumerate(first)}
    unpaid = Invoice.objects.filter(company=payment.company_id).unpaid()
    for invoice in sorted(unpaid, key=lambda each: places.get(each.pk, len(first))):
        if part := min(amount, invoice.outstanding):
            Allocation.objects.create(payment=payment, invoice=invoice, amount=part)
            amount -= part


def take_back(allocations: QuerySet[Allocation], *, up_to: Decimal) -> None:
    """The latest payment first."""
    held = (
        allocations.order_by("-payment").values_list("payment", "invoice").annotate(Sum("amount"))
    )
    for payment_id, invoice_id, amount in held:
        if part := min(up_to, amount):
            Allocation.objects.create(payment_id=payment_id, invoice_id=invoice_id, amount=-part)
            up_to -= part
