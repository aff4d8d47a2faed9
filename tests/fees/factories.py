"""One-line charges, invoices and bank statements."""

import itertools
from decimal import Decimal

from django.utils import timezone

from core.calendar import today
from core.roles import Role
from core.services import resolutions, rulebook
from core.tables import write_csv
from core.venues import Venue
from fees import months
from fees.choices import Fee
from fees.models import Charge, Invoice, Payment
from fees.services import billing, invoices, payments
from fees.tariff import new_charge
from tests.helpers import SYSTEM, make_company, make_user
from tests.trading.factories import done
from trading.models import Trade
from trading.services import exchange

_serial = itertools.count(1)


def make_buyer(name=None, **fields):
    """A company with no membership, and so with no charges of its own."""
    return make_company(name, **{"vat_number": "1234563218", **fields})


def make_charge(company, net="100.00", **fields):
    number = next(_serial)
    usual = {
        "source_key": f"test:{number}",
        "fee": Fee.ORDER_RATE,
        "item": "3.3",
        "venue": Venue.OTF,
        "day": today(),
        "subject": f"próba {number}",
    }
    charge = new_charge(company=company, unit_price=Decimal(net), **usual | fields)
    charge.save()
    return charge


def make_invoice(company=None, *nets):
    """An invoice with one line for each net amount: by default 100.00, so 123.00 with VAT."""
    company = company or make_buyer()
    ids = [make_charge(company, net).pk for net in nets or ["100.00"]]
    charges = Charge.objects.filter(pk__in=ids)
    return invoices.issue_invoice(
        company, charges, start=months.this_month(), end=today(), actor=SYSTEM
    )


def bill(month=None):
    """Prepare, approve and issue a run. Returns its invoices by company."""
    run = billing.prepare_run(month=month or today(), actor=SYSTEM)
    billing.approve_run(run, actor=SYSTEM)
    while billing.issue_next(actor=SYSTEM):
        pass
    return {item.company: item.invoice for item in run.items.all()}


def cancel(*trades):
    """Cancel trades in the market, with no case and so with no fee for it."""
    done(exchange.cancel_trades(list(trades), actor=SYSTEM))


def statement(*transfers):
    """A CSV file from tuples of amount, title, payer, account and reference."""
    headings = ["Data", "Kwota", "Tytuł", "Nadawca", "Rachunek", "Referencje"]
    rows = [[today(), Decimal(amount), *rest, "", "", ""][:6] for amount, *rest in transfers]
    return write_csv(headings, rows)


def pay(*transfer):
    payments.import_statement(statement(transfer), actor=SYSTEM)
    return Payment.objects.with_remainder().latest("id")


def balance(invoice):
    return Invoice.objects.with_balance().get(pk=invoice.pk)


def nets(company, fee):
    return [str(charge.net) for charge in company.charges.filter(fee=fee).order_by("day", "id")]


def amend(parameter, scope, value, first_day, last_day=None):
    """Have finance draft a change of the tariff, and its deciding body adopt it."""
    draft = rulebook.draft_amendment(
        parameter=parameter.key,
        scope=scope,
        value=value,
        first_day=first_day,
        last_day=last_day,
        knf_consent="TEST/1",
        actor=make_user(Role.FINANCE),
    )
    resolutions.adopt(draft, actor=make_user(Role(draft.body)))


def record_trade(like, **changes):
    """A further trade as a bare fact, made today."""
    serial = Trade.objects.filter(market=like.market).count() + 1
    columns = Trade.objects.values().get(pk=like.pk) | {
        "id": None,
        "serial": serial,
        "number": Trade.number_for(like.market, serial),
        "day": today(),
        "concluded_at": timezone.now(),
        "state": Trade.State.CONCLUDED,
        "cancelled_at": None,
    }
    return Trade.objects.create(**columns | changes)
