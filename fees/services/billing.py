"""The monthly run: previewed, approved, and then issued by a worker one invoice at a time."""

from datetime import date

from django.db import transaction
from django.db.models import Count, Max, QuerySet, Sum
from django.db.models.functions import TruncMonth
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor
from core.errors import Conflict, Refusal
from core.models import Company
from core.text import in_each_language, phrase
from core.workflow import advance, lock
from fees import months
from fees.models import BillingItem, BillingRun, Charge
from fees.services import charges, invoices
from fees.services.ledger import open_ledger
from fees.vat import vat_on, vat_rate_of


@transaction.atomic
def prepare_run(*, month: date, actor: Actor) -> BillingRun:
    """Preview an invoice for each company and each month, up to this one, that has charges to
    bill. The running month may be billed too. An earlier preview is discarded.
    """
    open_ledger(actor)
    month = month.replace(day=1)
    if month > months.this_month():
        raise Refusal("future_month", _("That month has not begun yet."), field="month")
    for earlier in BillingRun.objects.filter(state__in=BillingRun.OPEN):
        if earlier.state == BillingRun.State.APPROVED:
            raise Conflict("run_in_progress", _("Another run is still issuing its invoices."))
        advance(lock(earlier), "discard", actor=actor)
    charges.accrue_all(actor=actor)
    last = Charge.objects.aggregate(last=Max("id", default=0))["last"]
    run = BillingRun.objects.create(month=month, last_charge_id=last)
    if not BillingItem.objects.bulk_create(_preview(run)):
        message = _("There is nothing to invoice up to the end of that month.")
        raise Refusal("nothing_to_invoice", message, field="month")
    audit.record("billingrun.prepare", _("Prepared a billing run"), actor=actor, about=run)
    return run


@transaction.atomic
def approve_run(run: BillingRun, *, actor: Actor) -> BillingRun:
    """Have the previewed invoices issued. `issued` then counts up until the run is finished."""
    open_ledger(actor)
    run = lock(run, "approve")
    charges.accrue_trades(actor=actor)
    run.approved_at = timezone.now()
    advance(run, "approve", actor=actor)
    return run


@transaction.atomic
def discard_run(run: BillingRun, *, actor: Actor) -> BillingRun:
    """Drop a preview. Its charges wait for the next run."""
    open_ledger(actor)
    run = lock(run, "discard")
    advance(run, "discard", actor=actor)
    return run


@transaction.atomic
def issue_next(*, actor: Actor) -> BillingItem | None:
    """Issue one invoice of the approved run. One that is refused holds up no other."""
    open_ledger(actor)
    run = BillingRun.objects.filter(state=BillingRun.State.APPROVED).first()
    if run is None:
        return None
    waiting = run.items.filter(is_done=False).select_related("company")
    if item := waiting.first():
        _issue(run, item, actor)
    if not waiting.exists():
        run = lock(run)
        run.finished_at = timezone.now()
        advance(run, "finish", actor=actor)
    return item


def _issue(run: BillingRun, item: BillingItem, actor: Actor) -> None:
    end = invoices.period_end(item.month)
    of_month = _charges_of(run).filter(day__range=(item.month, months.last_day(item.month)))
    try:
        item.invoice = invoices.issue_invoice(
            item.company, of_month, start=item.month, end=end, actor=actor
        )
    except Refusal as refusal:
        item.problems = in_each_language(phrase("%(message)s", message=refusal.message))
    item.is_done = True
    item.save(update_fields=["invoice", "problems", "is_done"])


def _charges_of(run: BillingRun) -> QuerySet[Charge]:
    return Charge.objects.unbilled().filter(
        pk__lte=run.last_charge_id, day__lte=months.last_day(run.month)
    )


def _preview(run: BillingRun) -> list[BillingItem]:
    sums = list(
        _charges_of(run)
        .order_by()
        .values_list("company", TruncMonth("day"))
        .annotate(count=Count("*"), amount=Sum("net"))
        .filter(amount__gt=0)
    )
    companies = Company.objects.in_bulk({row[0] for row in sums})
    items = []
    for company_id, month, count, net in sums:
        company = companies[company_id]
        vat = vat_on(net, vat_rate_of(company.country, invoices.period_end(month)))
        items.append(
            BillingItem(run=run, company=company, month=month, charge_count=count, net=net, vat=vat)
        )
    return sorted(items, key=lambda item: (item.month, item.company.name))
