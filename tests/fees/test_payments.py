from datetime import timedelta
from decimal import Decimal

import pytest

from core.models import Email
from core.tables import Column, Number, read_table
from core.ui.navigation import tasks_of
from core.venues import Venue
from fees import tasks
from fees.models import Payment
from fees.services import payments, reminders
from fees.verification import invoices_add_up
from membership import signals
from tests.fees.factories import balance, make_buyer, make_charge, make_invoice, pay, statement
from tests.helpers import SYSTEM, api, at_once, browser, make_user, refused

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]
ACCOUNT = "PL 61 1090 1014 0000 0712 1981 2874"


@pytest.fixture
def alfa():
    return make_buyer("Alfa Energia Sp. z o.o.")


def left(*invoices):
    return [str(balance(invoice).outstanding) for invoice in invoices]


@pytest.mark.parametrize("title", ["f-ra nr 1/27", "ZAPLATAFV12027", "za 1/2027"])
def test_a_payment_finds_its_invoice_however_the_title_is_typed(alfa, title):
    invoice = make_invoice(alfa)
    payment = pay("123.00", title, "KTOŚ INNY")
    assert (payment.state, payment.company) == ("booked", alfa)
    assert balance(invoice).status == "paid"


def test_part_payments_add_up_and_an_overpayment_pays_the_next_invoice(alfa):
    invoice = make_invoice(alfa)
    pay("23.00", invoice.number)
    assert (balance(invoice).status, left(invoice)) == ("part_paid", ["100.00"])
    assert pay("150.00", invoice.number).remainder == 50
    assert left(invoice, make_invoice(alfa)) == ["0.00", "73.00"]
    invoices_add_up()


def test_one_transfer_pays_the_invoices_that_it_names_before_older_ones(alfa):
    invoices = [make_invoice(alfa) for _ in range(3)]
    pay("246.00", "FV 2 i 3/2027")
    assert left(*invoices) == ["123.00", "0.00", "0.00"]


def test_with_no_number_the_payer_and_the_amount_decide(alfa):
    invoices = [make_invoice(alfa, net) for net in ("100.00", "200.00", "400.00", "800.00")]
    pay("615.00", "opłaty", "ALFA ENERGIA SPÓŁKA Z O.O. UL. PRÓBNA 1", ACCOUNT)
    assert left(*invoices) == ["0.00", "246.00", "0.00", "984.00"]
    pay("246.00", "przelew", "CENTRUM USŁUG", ACCOUNT.replace(" ", "")[2:])
    pay("984.00", "NIP 123-456-32-18")
    assert left(*invoices) == ["0.00"] * 4


@pytest.mark.parametrize(
    ("transfer", "doubt"),
    [
        (("123.00", "przelew środków", "Jan Nowak"), "unknown"),
        (("50.00", "czynsz 1/2027", "Jan Nowak"), "unknown"),
        (("50.00", "zaliczka", "Alfa Energia"), "amount"),
        (("123.00", "FV/2/2027", "Alfa Energia"), "other_payer"),
        (("246.00", "FV/1/2027 FV/2/2027"), "other_payer"),
        (("123.00", "FV/3/2027"), "paid"),
    ],
)
def test_what_is_unclear_waits_for_a_person(alfa, finance, transfer, doubt):
    invoices = [make_invoice(alfa), make_invoice(), make_invoice()]
    pay("123.00", "FV 3/2027, pierwszy raz")
    payment = pay(*transfer)
    assert (payment.state, payment.doubt) == ("unclear", doubt)
    assert left(*invoices) == ["123.00", "123.00", "0.00"]
    assert "Explain unclear payments (1)" in [str(task.label) for task in tasks_of(finance)]


def test_finance_books_undoes_and_sets_aside_a_payment(alfa, finance, auditor):
    older, newer, foreign = make_invoice(alfa), make_invoice(alfa), make_invoice()
    payment = pay("130.00", "przelew")
    with refused("other_company"):
        payments.book_payment(payment, company=alfa, invoices=[foreign], actor=finance)
    form = {"company": alfa.pk, "invoices": [newer.pk]}
    route = f"/api/v1/payments/{payment.pk}/"
    assert api(auditor).post(f"{route}book/", form).status_code == 403
    browser(finance).post(f"/admin/fees/payment/{payment.pk}/book/", form)
    assert left(older, newer) == ["116.00", "0.00"]
    assert api(finance).post(f"{route}book/", form).status_code == 409

    assert api(finance).post(f"{route}undo/", {"reason": "pomyłka"}).json()["state"] == "unclear"
    assert left(older, newer) == ["123.00", "123.00"]
    reply = api(finance).post(f"{route}set-aside/", {"reason": "odsetki"})
    assert reply.json()["state"] == "set_aside"
    invoices_add_up()


def test_a_refund_uses_up_the_credit(alfa, finance):
    payment = pay("200.00", make_invoice(alfa).number)
    assert api(finance).post(f"/api/v1/payments/{payment.pk}/refund/").json()["remainder"] == "0.00"
    with refused("no_credit"):
        payments.record_refund(payment, actor=finance)
    with refused("refunded"):
        payments.undo_booking(payment, reason="pomyłka", actor=finance)
    assert left(make_invoice(alfa)) == ["123.00"]


def test_a_statement_books_once_but_like_transfers_each_count(alfa):
    invoice = make_invoice(alfa)
    transfer = ("10.00", invoice.number, "Alfa", ACCOUNT)

    def booked(*transfers):
        return payments.import_statement(statement(*transfers), actor=SYSTEM).facts["booked"]

    assert booked((*transfer, "A"), (*transfer, "B"), (*transfer, "A")) == 2
    assert booked((*transfer, "B"), (*transfer, "C")) == 1
    assert booked(*[transfer] * 3) == 0
    assert booked(*[transfer] * 4) == 1
    assert left(invoice) == ["83.00"]


@pytest.mark.django_db(transaction=True)
def test_one_statement_imported_twice_at_once_books_once(alfa):
    content = statement(("23.00", make_invoice(alfa).number))
    reports = at_once(*[lambda: payments.import_statement(content, actor=SYSTEM)] * 2)
    assert sorted(report.facts["booked"] for report in reports) == [0, 1]
    assert Payment.objects.count() == 1


def test_reminders_start_three_days_late_repeat_fortnightly_and_stop_at_three(alfa, clock):
    member, invoice, paid = make_user(company=alfa), make_invoice(alfa), make_invoice(alfa)
    pay("123.00", paid.number)
    with refused("not_overdue"):
        reminders.remind(invoice, actor=SYSTEM)
    for days in (16, 1, 0, 13, 1, 14, 14):
        clock.shift(timedelta(days=days))
        tasks.send_reminders()
    late = [(each.sent_on - invoice.due_on).days for each in invoice.reminders.all()]
    assert late == [3, 17, 31]
    assert (
        Email.objects.filter(
            to=member.email, body__contains="123,00", subject__contains=": FV"
        ).count()
        == 3
    )
    reminders.remind(invoice, actor=SYSTEM)
    with refused("already_reminded"):
        reminders.remind(invoice, actor=SYSTEM)


def test_debts_hold_up_a_resignation_and_overdue_ones_are_a_ground_for_a_call_to_remedy(
    alfa, clock
):
    def answers(signal, **about):
        return [str(each) for _receiver, found in signal.send(None, **about) for each in found]

    otf, futures = ({"company": alfa, "venue": venue} for venue in (Venue.OTF, Venue.RIF_FUTURES))
    invoice = make_invoice(alfa)
    make_charge(alfa)
    assert len(answers(signals.asking_obligations, **otf)) == 2
    assert answers(signals.asking_obligations, **futures) == []
    clock.shift(timedelta(days=14))
    assert answers(signals.asking_arrears, **otf) == answers(signals.asking_debtors) == []
    clock.shift(timedelta(days=1))
    assert invoice.number in answers(signals.asking_arrears, **otf)[0]
    assert answers(signals.asking_debtors) == [str(alfa.pk)]


def test_the_ageing_report_sorts_debts_by_days_overdue(alfa, clock, finance):
    for net, days in [("100.00", 60), ("200.00", 1), ("400.00", 44), ("800.00", 0)]:
        make_invoice(alfa, net)
        clock.shift(timedelta(days=days))
    (row,) = api(finance).get("/api/v1/ageing/").json()["results"]
    bands = [row[band] for band in ("not_due", "days_1_30", "days_31_60", "over_90", "total")]
    assert bands == ["984.00", "738.00", "0.00", "123.00", "1845.00"]
    reply = browser(finance).get("/admin/fees/ageing/?format=xlsx")
    (exported,) = read_table(reply.content, [Column("Left to pay", Number())])
    assert exported["Left to pay"] == Decimal("1845.00")
