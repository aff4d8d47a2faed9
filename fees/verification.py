"""For `manage.py verify`."""

from django.db.models import F, Q

from core.verifying import Difference, check, counted
from fees.models import Charge, Invoice, InvoiceLine, Payment
from fees.models.fields import total
from fees.services.papers import totals_before
from fees.vat import vat_on


@check
def invoices_add_up() -> str:
    invoices = Invoice.objects.with_balance().select_related("corrects")
    summed = invoices.annotate(
        of_lines=total(InvoiceLine.objects.all(), "invoice", "net"),
        of_charges=total(Charge.objects.all(), "invoice", "net"),
    )
    count = 0
    for invoice in counted(summed.order_by("id").iterator(), "fees", "invoices", every=1000):
        if not invoice.net == invoice.of_lines == invoice.of_charges:
            raise Difference(
                f"{invoice} has net {invoice.net}, but its lines give {invoice.of_lines} "
                f"and its charges {invoice.of_charges}."
            )
        net, vat = totals_before(invoice)
        if vat + invoice.vat != vat_on(net + invoice.net, invoice.vat_rate):
            raise Difference(f"{invoice} has VAT {invoice.vat}, which its net total does not give.")
        if not 0 <= invoice.paid <= invoice.owed:
            raise Difference(f"{invoice} has {invoice.paid} paid of {invoice.owed}.")
        count += 1
    overspent = Q(remainder__lt=0) | Q(remainder__gt=F("amount"))
    if payment := Payment.objects.with_remainder().filter(overspent).first():
        raise Difference(f"The payment of {payment} has {payment.remainder} left.")
    return f"{count} invoices agree with their lines, charges and payments."
