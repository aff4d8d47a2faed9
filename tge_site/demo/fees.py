"""Three monthly runs, and the members' transfers as the bank reports them."""

from collections.abc import Iterable
from decimal import Decimal

from core.calendar import today
from core.models import Company
from core.money import round_to_grosz
from core.services import rulebook
from core.tables import write_csv
from core.venues import Market
from fees import months, tasks
from fees.models import Charge, Invoice
from fees.selectors.charges import application_fees, gross_of
from fees.services import billing, charges, invoices, payments
from tge_site.demo.stage import SYSTEM, Demo, scene

# The first never pays. The second has an invoice corrected, and pays half of the new one.
DEBTOR, CORRECTED = "f", "g"
# As payers type them.
_TITLES = ["{}", "Zapłata za {}", "faktura nr {} opłaty giełdowe", "ZAPLATA {}"]

Transfer = tuple[Decimal, str, str]


@scene(days_ago=96)
def take_application_fees(demo: Demo) -> None:
    transfers = []
    for company in demo.companies.values():
        if fees := list(application_fees().filter(company=company, invoice=None)):
            title = "Opłata od wniosku " + ", ".join(fee.subject for fee in fees)
            transfers.append((sum(map(gross_of, fees), Decimal()), title, company.name))
    _import(demo, transfers)


@scene(days_ago=64)
@scene(days_ago=36)
@scene(days_ago=8)
def invoice_last_month(demo: Demo) -> None:
    charges.accrue_all(actor=SYSTEM)
    if Charge.objects.unbilled().filter(day__lt=months.this_month(), net__gt=0).exists():
        finance, month = demo.users["finance"], months.shifted(months.this_month(), -1)
        billing.approve_run(billing.prepare_run(month=month, actor=finance), actor=finance)
        while item := billing.issue_next(actor=SYSTEM):
            if item.problem:
                raise RuntimeError(f"{item}: {item.problem}")


@scene(days_ago=56)
@scene(days_ago=28)
def take_payments(demo: Demo) -> None:
    _import(demo, _paying_in_full(_all_but(demo, DEBTOR, CORRECTED)))


@scene(days_ago=35)
def correct_an_invoice(demo: Demo) -> None:
    for invoice in demo.companies[CORRECTED].invoices.unpaid():
        reason = "błędne dane nabywcy"
        invoices.correct_to_zero(invoice, reason=reason, rebill=True, actor=demo.users["finance"])


@scene(days_ago=44)
@scene(days_ago=29)
def send_reminders(demo: Demo) -> None:
    tasks.send_reminders()


@scene(days_ago=2)
def take_the_latest_payments(demo: Demo) -> None:
    company = demo.companies[CORRECTED]
    halves = [
        (round_to_grosz(invoice.outstanding / 2), f"{invoice} pierwsza rata", company.name)
        for invoice in company.invoices.unpaid()
    ]
    unclear = (Decimal("12300.00"), "przelew środków", "Zmyślone Centrum Usług Wspólnych")
    _import(demo, [*_paying_in_full(_all_but(demo, DEBTOR, CORRECTED, "b")), *halves, unclear])


@scene(days_ago=2, at="13:00")
def a_rise_waits_for_the_supervisory_board(demo: Demo) -> None:
    rulebook.draft_amendment(
        parameter="fees.trade",
        scope=Market.RTPM,
        value="0.32",
        first_day=months.shifted(months.this_month(), 3),
        reasons="Wzrosły koszty obsługi rejestru świadectw pochodzenia.",
        actor=demo.users["finance"],
    )


@scene()
def catch_up(demo: Demo) -> None:
    charges.accrue_all(actor=SYSTEM)
    tasks.issue_corrections()
    tasks.issue_debit_notes()


def _all_but(demo: Demo, *keys: str) -> list[Company]:
    return [company for key, company in demo.companies.items() if key not in keys]


def _paying_in_full(companies: Iterable[Company]) -> Iterable[Transfer]:
    for place, company in enumerate(companies):
        if unpaid := list(Invoice.objects.filter(company=company).unpaid()):
            title = _TITLES[place % len(_TITLES)].format(", ".join(map(str, unpaid)))
            yield sum((each.outstanding for each in unpaid), Decimal()), title, company.name.upper()


def _import(demo: Demo, transfers: Iterable[Transfer]) -> None:
    if rows := [(today(), *transfer) for transfer in transfers]:
        content = write_csv(["Data", "Kwota", "Tytuł", "Nadawca"], rows)
        payments.import_statement(content, actor=demo.users["finance"])
