from collections.abc import Iterator, Sequence

from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.models import User
from core.roles import Role
from core.tables import download
from core.venues import Venue
from fees.choices import Fee, Unit
from fees.models import Allocation, BillingRun, Charge, Invoice, Payment
from fees.models.fields import ZERO, trimmed
from fees.selectors.access import LEDGER_READERS, readable
from trading.choices import Side

_STATUSES: dict[str, Q] = {
    Invoice.Status.NOTHING_DUE: Q(owed=0),
    Invoice.Status.PAID: Q(owed__gt=0, outstanding__lte=0),
    Invoice.Status.PART_PAID: Q(outstanding__gt=0, paid__gt=0),
    Invoice.Status.UNPAID: Q(outstanding__gt=0, paid=0),
    Invoice.Status.OVERDUE: Q(outstanding__gt=0),
}
_DETAILS = {
    "day": _("Day"),
    "venue": _("Venue"),
    "item": _("Tariff item"),
    "fee": _("Fee"),
    "subject": _("Concerns"),
    "trade__concluded_at": _("Time of the trade"),
    "trade__instrument__code": _("Instrument"),
    "side": _("Side"),
    "trade__price": _("Price"),
    "trade__volume": _("Volume"),
    "quantity": _("Quantity"),
    "unit": _("Unit"),
    "unit_price": _("Unit price"),
    "net": _("Net"),
}


def invoices(user: User) -> QuerySet[Invoice]:
    """Invoices, corrections and debit notes, each with its balance."""
    found = Invoice.objects.with_balance().select_related("company", "corrects", "ksef")
    return readable(found, user)


def with_status(found: QuerySet[Invoice], status: str) -> QuerySet[Invoice]:
    found = found.filter(_STATUSES.get(status, Q(pk=None)))
    if status == Invoice.Status.OVERDUE:
        return found.filter(due_on__lt=today())
    if status in (Invoice.Status.UNPAID, Invoice.Status.PART_PAID):
        return found.filter(due_on__gte=today())
    return found


def payments(user: User) -> QuerySet[Payment]:
    """A member sees a payment only once it is booked as its own."""
    found = readable(Payment.objects.with_remainder().select_related("company"), user)
    return found.filter(state=Payment.State.BOOKED) if user.role == Role.MEMBER else found


def allocations(user: User) -> QuerySet[Allocation]:
    """A booking that was made for the wrong company, and undone, is shown to neither."""
    found = Allocation.objects.select_related("payment", "invoice")
    if user.role in LEDGER_READERS:
        return found
    own = Q(invoice=None) | Q(invoice__company=user.company_id)
    return found.filter(own, payment__company=user.company_id) if user.company_id else found.none()


def billing_runs(user: User) -> QuerySet[BillingRun]:
    runs = BillingRun.objects.annotate(
        planned=Count("items"),
        issued=Count("items__invoice"),
        net=Sum("items__net", default=ZERO),
        vat=Sum("items__vat", default=ZERO),
    )
    return runs.order_by("-id") if user.role in LEDGER_READERS else runs.none()


def details_file(invoice: Invoice, file_format: str) -> HttpResponseBase:
    """The invoice charge by charge, and so trade by trade. It is streamed, never held."""
    labels = {
        name: {value: str(label) for value, label in choices.choices}
        for name, choices in {"venue": Venue, "fee": Fee, "side": Side, "unit": Unit}.items()
    }

    def rows() -> Iterator[Sequence[object]]:
        for row in (
            Charge.objects.on(invoice).order_by("day", "id").values(*_DETAILS).iterator(2000)
        ):
            row |= {name: words.get(row[name]) for name, words in labels.items()}
            row["unit_price"] = trimmed(row["unit_price"])
            yield [row[name] for name in _DETAILS]

    name = invoice.number.replace("/", "-")
    return download(name, list(_DETAILS.values()), rows(), file_format=file_format)
