"""Asking for money: reminders of overdue invoices, and the application fee."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Count, Max, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from stdnum import iban

from core import audit
from core.actors import Actor
from core.calendar import today
from core.errors import Conflict
from core.models import Document
from core.services import notices
from core.text import phrase
from fees import rules
from fees.models import Charge, Invoice, Reminder
from fees.selectors.charges import gross_of
from fees.services import papers
from fees.services.ledger import open_ledger


def reminders_due() -> QuerySet[Invoice]:
    late_since = today() - timedelta(days=rules.FIRST_REMINDER_DAYS.at())
    reminded_since = today() - timedelta(days=max(rules.NEXT_REMINDER_DAYS.at(), 1))
    most = rules.MOST_REMINDERS.at()
    enough = (
        Reminder.objects.values("invoice")
        .annotate(count=Count("*"), last=Max("sent_on"))
        .filter(Q(count__gte=most) | Q(last__gt=reminded_since))
    )
    late = Invoice.objects.overdue().filter(due_on__lte=late_since)
    return late.exclude(pk__in=enough.values("invoice")) if most else late.none()


@transaction.atomic
def remind(invoice: Invoice, *, actor: Actor) -> Invoice:
    """Remind the contact persons of an overdue invoice, at most once a day."""
    open_ledger(actor)
    overdue = Invoice.objects.overdue().filter(pk=invoice.pk).first()
    if overdue is None:
        raise Conflict("not_overdue", _("The invoice is not overdue."))
    if overdue.reminders.filter(sent_on=today()).exists():
        raise Conflict("already_reminded", _("A reminder has already gone out today."))
    ordinal = overdue.reminders.count() + 1
    overdue.reminders.create(ordinal=ordinal, sent_on=today(), amount=overdue.outstanding)
    body = _(
        "%(number)s was due on %(day)s, and %(amount)s PLN of it is still unpaid. Please pay it to "
        "the account %(iban)s. Unpaid fees are a ground for suspending a member."
    )
    notices.tell_company(
        overdue.company,
        "invoice.overdue",
        phrase(_("Payment reminder: %(number)s"), number=overdue.number),
        phrase(
            body,
            number=overdue.number,
            day=overdue.due_on,
            amount=overdue.outstanding,
            iban=iban.format(settings.OPERATOR["iban"]),
        ),
        about=overdue,
        link=overdue.get_absolute_url(),
        data={"invoice": overdue.pk, "outstanding": overdue.outstanding},
        mail_to=papers.recipients(overdue.company),
        attachments=Document.objects.filter(pk__in=[overdue.latest_pdf_id]),
    )
    audit.record("invoice.remind", _("Sent a payment reminder"), actor=actor, about=overdue)
    return overdue


def ask_for_application_fee(fee: Charge) -> None:
    body = _(
        "If you have not paid yet, transfer %(amount)s PLN to the account %(iban)s, with "
        "%(number)s as the title. The invoice follows once the money is booked."
    )
    notices.tell_company(
        fee.company,
        "application.fee_due",
        phrase(_("The fee for application %(number)s"), number=fee.subject),
        phrase(
            body,
            amount=gross_of(fee),
            iban=iban.format(settings.OPERATOR["iban"]),
            number=fee.subject,
        ),
        about=fee,
        link=fee.get_absolute_url(),
        data={"charge": fee.pk, "gross": gross_of(fee)},
    )
