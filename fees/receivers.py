"""Answers to `membership` and `trading`."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from core.actors import Process
from core.models import Company
from core.text import phrase
from fees.models import Invoice, InvoiceLine
from fees.models.invoices import InvoiceQuerySet
from fees.selectors.charges import fee_of
from fees.services import charges, reminders
from fees.sources import events
from membership import signals
from membership.models import Application
from trading.models import MakerAgreement, QuotingDay
from trading.signals import quoting_measured

SYSTEM = Process(gettext_noop("billing"))


@receiver(signals.application_filed)
def charge_application_fee(application: Application, **kwargs: Any) -> None:
    charges.accrue([events.applications], actor=SYSTEM)
    if fee := fee_of(application):
        reminders.ask_for_application_fee(fee)


@receiver(quoting_measured)
def grant_discounts(agreement: MakerAgreement, days: list[QuotingDay], **kwargs: Any) -> None:
    for day in days:
        if agreement.has_discount and day.is_met:
            company = agreement.company
            charges.grant_market_maker_discount(company, day.instrument, day.day, actor=SYSTEM)


@receiver(signals.asking_obligations)
def name_obligations(company: Company, venue: str, **kwargs: Any) -> list[StrOrPromise]:
    unpaid = _on_venue(company, venue).unpaid()
    message = _("%(number)s has %(amount)s PLN left to pay.")
    found = [phrase(message, number=each.number, amount=each.outstanding) for each in unpaid]
    if company.charges.filter(invoice=None, venue=venue, net__gt=0).exists():
        found.append(_("Some charges have not been invoiced yet."))
    return found


@receiver(signals.asking_arrears)
def name_arrears(company: Company, venue: str, **kwargs: Any) -> list[StrOrPromise]:
    message = _("%(number)s was due on %(day)s, and has %(amount)s PLN left to pay.")
    return [
        phrase(message, number=each.number, day=each.due_on, amount=each.outstanding)
        for each in _on_venue(company, venue).overdue()
    ]


@receiver(signals.asking_debtors)
def name_debtors(**kwargs: Any) -> set[int]:
    return set(Invoice.objects.overdue().values_list("company", flat=True))


def _on_venue(company: Company, venue: str) -> InvoiceQuerySet:
    lines = InvoiceLine.objects.filter(invoice__company=company, venue=venue)
    return Invoice.objects.filter(pk__in=lines.values("invoice"))
