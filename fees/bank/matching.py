"""Whose a transfer is, and what it pays. In doubt, a person decides."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations

from django.db.models import Q

from core.models import Company
from core.tables import fold
from fees.bank import titles
from fees.models import Charge, Invoice, Payment
from fees.selectors.charges import application_fees, gross_of

# Beyond this many unpaid invoices, too many sums would fit by chance.
_MOST_TO_COMBINE = 10
_SHORTEST_NAME = 6
_LEGAL_FORM = re.compile(
    r"\W+(s\.?\s?a\.?|sp\.? .*|spółka (akcyjna|z o).*|gmbh|ag|ltd\.?|b\.?v\.?)$", re.IGNORECASE
)


@dataclass(frozen=True)
class Debt:
    """An invoice, or an application fee that is paid before it has one."""

    record: Invoice | Charge
    amount: Decimal


@dataclass(frozen=True)
class Match:
    """With a `doubt`, the company is only a suggestion."""

    company_id: int | None
    debts: Sequence[Debt] = ()
    doubt: str = ""


class Matcher:
    def __init__(self) -> None:
        companies = Company.objects.values_list("id", "name", "vat_number")
        self._companies = [
            (pk, fold(_LEGAL_FORM.sub("", name)), fold(vat_number))
            for pk, name, vat_number in companies
        ]

    def match(self, payment: Payment) -> Match:
        payers = self._payers(payment)
        payer = next(iter(payers)) if len(payers) == 1 else None
        numbers, bare = titles.readings(payment.title)
        named = _debts_numbered([*numbers, *titles.ksef_numbers(payment.title)])
        if named := named or _debts_numbered(titles.run_together(payment.title)):
            return _by_number(named, payers, payer)
        hinted = [debt for debt in _debts_numbered(bare) if debt.amount]
        if payer is None:
            # A bare number counts only with the very amount, and then like any other.
            if hinted and _sum(hinted) == payment.amount:
                return _by_number(hinted, payers, payer)
            return Match(None, doubt=Payment.Doubt.UNKNOWN)
        own = [debt for debt in hinted if debt.record.company_id == payer]
        if own and _sum(own) == payment.amount:
            return Match(payer, own)
        debts = _adding_up_to(payment.amount, debts_of(payer)) or own
        return Match(payer, debts, "" if debts else Payment.Doubt.AMOUNT)

    def _payers(self, payment: Payment) -> set[int]:
        """By the tax number or the name, and by the accounts of earlier payments."""
        name, words = fold(payment.payer_name), fold(f"{payment.payer_name} {payment.title}")
        fitting = [
            (len(own_name), pk)
            for pk, own_name, _number in self._companies
            if len(own_name) >= _SHORTEST_NAME and name.startswith(own_name)
        ]
        # "Alfa Energia Obrót" is not "Alfa Energia".
        payers = {pk for length, pk in fitting if length == max(fitting)[0]}
        payers |= {pk for pk, _name, nip in self._companies if len(nip) > 8 and nip in words}
        if payment.payer_account.strip("0"):
            earlier = Payment.objects.filter(
                state=Payment.State.BOOKED, payer_account=payment.payer_account
            )
            payers.update(earlier.order_by().values_list("company", flat=True).distinct())
        return payers


def debts_of(company_id: int) -> list[Debt]:
    invoices = Invoice.objects.filter(company=company_id).unpaid()
    fees = application_fees().filter(company=company_id, invoice=None)
    return [
        *(Debt(invoice, invoice.outstanding) for invoice in invoices),
        *(Debt(fee, gross_of(fee)) for fee in fees),
    ]


def _by_number(named: list[Debt], payers: set[int], payer: int | None) -> Match:
    debtor, *others = {debt.record.company_id for debt in named}
    if others or (payers and debtor not in payers):
        return Match(payer, doubt=Payment.Doubt.OTHER_PAYER)
    if not _sum(named):
        return Match(debtor, doubt=Payment.Doubt.PAID)
    return Match(debtor, named)


def _debts_numbered(numbers: list[str]) -> list[Debt]:
    """A correction's number stands for its invoice, and an application's for its fee."""
    if not numbers:
        return []
    fees = list(application_fees().filter(subject__in=numbers))
    named = Invoice.objects.filter(Q(number__in=numbers) | Q(ksef__ksef_number__in=numbers))
    ids = {original or pk for pk, original in named.values_list("id", "corrects")}
    ids |= {fee.invoice_id for fee in fees if fee.invoice_id}
    invoices = Invoice.objects.filter(pk__in=ids).with_balance().order_by("id")
    return [
        *(Debt(invoice, invoice.outstanding) for invoice in invoices),
        *(Debt(fee, gross_of(fee)) for fee in fees if not fee.invoice_id),
    ]


def _adding_up_to(amount: Decimal, debts: list[Debt]) -> Sequence[Debt]:
    """The fewest and oldest debts that make the amount."""
    sizes = range(1, len(debts) + 1) if len(debts) <= _MOST_TO_COMBINE else (1, len(debts))
    choices = (choice for size in sizes for choice in combinations(debts, size))
    return next((choice for choice in choices if _sum(choice) == amount), ())


def _sum(debts: Sequence[Debt]) -> Decimal:
    return sum((debt.amount for debt in debts), Decimal())
