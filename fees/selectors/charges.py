from datetime import date
from decimal import Decimal

from django.db.models import QuerySet, Sum

from core.calendar import today
from core.models import Company, User
from fees import months
from fees.choices import Fee
from fees.models import BillingRun, Charge
from fees.models.charges import ChargeQuerySet
from fees.models.fields import ZERO
from fees.selectors.access import readable
from fees.tariff import Tariff
from fees.vat import vat_on, vat_rate_of
from membership.models import Application


def charges(user: User) -> QuerySet[Charge]:
    return readable(Charge.objects.select_related("company", "invoice"), user)


def accrued(company: Company) -> Decimal:
    """The net amount that waits for the company's next invoice."""
    return company.charges.unbilled().aggregate(net=Sum("net", default=ZERO))["net"]


def are_waiting_before(month: date) -> bool:
    """Whether earlier months have something left to invoice."""
    waiting = Charge.objects.unbilled().filter(day__lt=month, net__gt=0)
    runs = BillingRun.objects.filter(state=BillingRun.State.FINISHED)
    run = runs.filter(month__gte=months.shifted(month, -1)).order_by("id").last()
    if run and not run.items.filter(invoice=None).exists():
        waiting = waiting.filter(pk__gt=run.last_charge_id)  # It took all the others.
    return waiting.order_by("id").first() is not None


def application_fees() -> ChargeQuerySet:
    """Those that have something to pay."""
    fees = Charge.objects.standing().filter(trade=None, fee=Fee.APPLICATION, net__gt=0)
    return fees.select_related("company").order_by("id")


def fee_of(application: Application) -> Charge | None:
    return application_fees().about(application).first()


def quote_for(draft: Application) -> Charge | None:
    """The unsaved fee that filing today would bring. Załącznik 1 needs proof of its transfer."""
    if draft.state != Application.State.DRAFT or not draft.is_for_membership:
        return None
    fee = Tariff().charge(Fee.APPLICATION, draft.venue, today(), company=draft.company)
    return fee if fee.net else None


def gross_of(fee: Charge) -> Decimal:
    """What to pay for a charge that will have an invoice of its own."""
    return fee.net + vat_on(fee.net, vat_rate_of(fee.company.country, today()))
