from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext_noop

from core.actors import Process
from core.errors import Conflict
from core.sweeps import for_each, sweep
from fees import sources
from fees.choices import Fee
from fees.models import Charge
from fees.services import billing, charges, invoices, ksef, reminders

SYSTEM = Process(gettext_noop("billing"))
_INVOICES_AT_A_TIME = 50


@sweep(every_seconds=2)
def charge_events() -> None:
    for_each(sources.EVENTS, lambda source: charges.accrue([source], actor=SYSTEM))


@sweep(every_seconds=5)
def charge_trades() -> None:
    charges.accrue_trades(actor=SYSTEM)


@sweep(every_seconds=60)
def charge_annual_fees() -> None:
    charges.accrue(sources.ANNUAL, actor=SYSTEM)


@sweep(every_seconds=2)
def issue_invoices() -> None:
    for _ in range(_INVOICES_AT_A_TIME):
        if billing.issue_next(actor=SYSTEM) is None:
            break


@sweep(every_seconds=5)
def issue_corrections() -> None:
    for_each(invoices.invoices_to_correct(), _unless_done(invoices.issue_correction))


@sweep(every_seconds=10)
def issue_debit_notes() -> None:
    fines = Charge.objects.filter(trade=None, fee=Fee.FINE, invoice=None).order_by("id")
    for_each(fines, _unless_done(invoices.issue_debit_note))


@sweep(every_seconds=5)
def exchange_with_ksef() -> None:
    ksef.exchange_due(actor=SYSTEM)


@sweep(every_seconds=600)
def send_reminders() -> None:
    for_each(reminders.reminders_due(), _unless_done(reminders.remind))


def _unless_done(service: Callable[..., object]) -> Callable[[Any], None]:
    """Another worker may have been there first."""

    def act(record: Any) -> None:
        with suppress(Conflict):
            service(record, actor=SYSTEM)

    return act
