from collections.abc import Iterator
from dataclasses import replace

from django.conf import settings
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from stdnum import iban

from core.calendar import end_of_day
from core.models import Company, User
from core.roles import INSIDERS, Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, badge, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, facts, prose, table
from fees import months
from fees.models import BillingRun, Invoice, KsefSubmission, Payment
from fees.selectors import charges
from fees.selectors.access import LEDGER_READERS, REPORT_READERS
from fees.views.records import DEBTS
from membership.models import Application

MEMBER = {Role.MEMBER}
# So many failures in a row are more than a passing outage.
_KSEF_FAILURES = 3
_DEBTS_SHOWN = 10

navigation.portal_menu += [
    MenuItem(Group.FINANCE, _("Invoices"), "invoice-list", MEMBER, "receipt_long", 10),
    MenuItem(Group.FINANCE, _("Charges"), "charge-list", MEMBER, "toll", 20),
    MenuItem(Group.FINANCE, _("Payments"), "payment-list", MEMBER, "payments", 30),
    MenuItem(Group.SETTINGS, _("Tariff"), "tariff", None, "sell", 20),
]
navigation.admin_menu += [
    MenuItem(
        Group.FINANCE, _("Ageing of receivables"), "ageing", REPORT_READERS, "hourglass_bottom", 50
    ),
    MenuItem(Group.FINANCE, _("Revenue"), "revenue", REPORT_READERS, "bar_chart", 60),
    MenuItem(Group.FINANCE, _("Tariff"), "tariff", REPORT_READERS, "sell", 70),
]


@navigation.tasks
def billing_work(user: User) -> Iterator[Task]:
    if user.role != Role.FINANCE:
        return
    month = months.this_month()
    if run := BillingRun.objects.filter(state__in=BillingRun.OPEN).first():
        if run.state == BillingRun.State.DRAFT:
            yield Task(phrase(_("Approve or discard: %(run)s"), run=run), page_url(run, user))
    elif charges.are_waiting_before(month):
        label = phrase(
            _("Invoice the month %(month)s"), month=months.name(months.shifted(month, -1))
        )
        # An invoice is due by the 15th of the next month (VAT Act, art. 106i ust. 1).
        deadline = end_of_day(month.replace(day=15))
        yield Task(label, reverse("admin:fees_billingrun_list_step", args=["prepare"]), deadline)
    failing = Q(ksef__state__in=KsefSubmission.UNDER_WAY, ksef__failures__gte=_KSEF_FAILURES)
    rejected = Q(ksef__state=KsefSubmission.State.REJECTED)
    for invoice in Invoice.objects.filter(failing | rejected).order_by("id")[:20]:
        label = phrase(_("Find out why %(number)s is not in KSeF"), number=invoice.number)
        yield Task(label, page_url(invoice, user))


@navigation.tasks
def collection_work(user: User) -> Iterator[Task]:
    if user.role != Role.FINANCE:
        return
    if count := Payment.objects.filter(state=Payment.State.UNCLEAR).count():
        url = reverse("admin:fees_payment_changelist", query={"state__exact": "unclear"})
        yield Task(phrase(_("Explain unclear payments (%(count)s)"), count=count), url)
    if count := Invoice.objects.overdue().count():
        url = reverse("admin:fees_invoice_changelist", query={"status": "overdue"})
        yield Task(phrase(_("Follow up overdue invoices (%(count)s)"), count=count), url)


@navigation.tasks
def debts_to_pay(user: User) -> Iterator[Task]:
    if user.company is None:
        return
    message = _("Pay %(amount)s PLN for %(number)s")
    for invoice in user.company.invoices.unpaid():
        label = phrase(message, amount=invoice.outstanding, number=invoice.number)
        yield Task(label, invoice.get_absolute_url(), end_of_day(invoice.due_on))
    for fee in charges.application_fees().filter(company=user.company, invoice=None):
        label = phrase(message, amount=charges.gross_of(fee), number=fee.subject)
        yield Task(label, reverse("application-detail", args=[fee.about_id]))


@navigation.home_sections(order=30)
def accrued_charges(user: User) -> Iterator[Section]:
    if user.company and (net := charges.accrued(user.company)):
        text = phrase(_("%(net)s PLN net has accrued for the next invoice."), net=net)
        yield prose(_("Charges"), text)


@navigation.home_sections(order=30)
def oldest_debts(user: User) -> Iterator[Section]:
    if user.role == Role.FINANCE:
        unpaid = Invoice.objects.unpaid().select_related("company")[:_DEBTS_SHOWN]
        columns = [DEBTS[0], "company", *DEBTS[1:]]
        empty = _("Every invoice is paid.")
        yield table(_("Oldest unpaid invoices"), unpaid, columns, user, empty=empty)


@navigation.adds_to(Company)
def debts_of_a_company(company: Company, user: User) -> Iterator[Section]:
    if user.role in LEDGER_READERS and (unpaid := company.invoices.unpaid()):
        yield replace(table(_("The company's unpaid invoices"), unpaid, DEBTS, user), leads=True)


@navigation.adds_to(Application)
def application_fee(application: Application, user: User) -> Iterator[Section]:
    may_see = user.role in INSIDERS or user.company_id == application.company_id
    if not may_see or (fee := charges.fee_of(application)) is None:
        return
    invoice = Invoice.objects.with_balance().filter(charges=fee).first()
    left = invoice.outstanding if invoice else charges.gross_of(fee)
    status = Invoice.Status.UNPAID if left else Invoice.Status.PAID
    columns: list[Column] = [
        (_("Payment"), lambda fee: badge(status.label, "waiting" if left else "good")),
        "net",
        "invoice",
    ]
    if left:
        columns += [
            (_("Left to pay"), lambda fee: left),
            (_("Bank account"), lambda fee: iban.format(settings.OPERATOR["iban"])),
            (_("Transfer title"), lambda fee: invoice.number if invoice else fee.subject),
        ]
    yield facts(_("Application fee"), fee, columns, user)


@navigation.adds_to(Application)
def fee_to_pay_before_filing(application: Application, user: User) -> Iterator[Section]:
    company = application.company
    if user.company_id != company.pk or (fee := charges.quote_for(application)) is None:
        return
    # A draft has no number, so the tax number tells whose transfer it is.
    title = f"Opłata od wniosku o członkostwo {company.vat_number}"
    columns: list[Column] = [
        "net",
        (_("To pay before filing"), charges.gross_of),
        (_("Recipient"), lambda fee: settings.OPERATOR["name"]),
        (_("Bank account"), lambda fee: iban.format(settings.OPERATOR["iban"])),
        (_("Transfer title"), lambda fee: title),
    ]
    yield facts(_("Application fee"), fee, columns, user)
