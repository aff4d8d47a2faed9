import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from pypdf import PdfReader

from core.calendar import today
from core.errors import Refusal
from core.services.documents import content_of
from core.tables import Column, Number, read_table
from fees import tasks
from fees.choices import Fee
from fees.models import BillingRun, Charge, Invoice
from fees.services import billing
from tests.fees.factories import balance, bill, cancel, make_buyer, make_charge, pay
from tests.helpers import SYSTEM, api, at_once, browser, refused
from tests.trading.factories import make_trade, make_trader, open_instrument
from trading.models import Trade

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]


def test_a_run_is_previewed_approved_and_then_issued_by_the_worker(finance, auditor):
    company = make_buyer()
    make_charge(company, "1000.00")
    client = api(finance)
    assert api(auditor).post("/api/v1/billing-runs/", {"month": "2027-01"}).status_code == 403
    run = client.post("/api/v1/billing-runs/", {"month": "2027-01"}).json()
    assert (run["state"], run["planned"], run["items"][0]["gross"]) == ("draft", 1, "1230.00")
    tasks.issue_invoices()
    assert not Invoice.objects.exists()

    late = make_charge(company, "5.00")
    route = f"/api/v1/billing-runs/{run['id']}/"
    assert api(auditor).post(f"{route}approve/").status_code == 403
    assert client.post(f"{route}approve/").json()["issued"] == 0
    assert client.post(f"{route}approve/").status_code == 409
    with refused("run_in_progress"):
        billing.prepare_run(month=today(), actor=finance)
    for _ in range(3):
        tasks.issue_invoices()
    run = client.get(route).json()
    assert (run["state"], run["issued"]) == ("finished", 1)
    assert Invoice.objects.get().gross == Decimal("1230.00")
    assert list(Charge.objects.unbilled()) == [late]


def test_finance_invoices_the_running_month_in_the_admin(finance):
    make_charge(make_buyer("Alfa S.A."))
    client = browser(finance)
    page = client.post("/admin/fees/billingrun/prepare/", {"month": "2027-01"}, follow=True)
    assert "Alfa S.A." in page.text
    client.post(f"{page.request['PATH_INFO']}approve/")
    tasks.issue_invoices()
    page = client.get(page.request["PATH_INFO"])
    assert "Issued 1 of 1" in page.text
    assert "FV/1/2027" in page.text


def test_running_a_month_again_issues_nothing_twice():
    make_charge(make_buyer())
    bill()
    with refused("nothing_to_invoice"):
        bill()
    with refused("future_month"):
        bill(date(2027, 2, 1))
    assert Invoice.objects.count() == 1


@pytest.mark.django_db(transaction=True)
def test_two_approvals_and_two_workers_at_once_issue_each_invoice_once():
    for _ in range(4):
        make_charge(make_buyer())
    run = billing.prepare_run(month=today(), actor=SYSTEM)
    results = at_once(*[lambda: billing.approve_run(run, actor=SYSTEM)] * 2)
    assert sum(isinstance(result, Refusal) for result in results) == 1
    at_once(tasks.issue_invoices, tasks.issue_invoices)
    numbers = sorted(str(item.invoice) for item in run.items.all())
    assert numbers == [f"FV/{number}/2027" for number in range(1, 5)]
    assert Invoice.objects.count() == 4


def test_a_new_preview_discards_the_old_one_which_can_no_longer_be_approved():
    make_charge(make_buyer())
    old = billing.prepare_run(month=today(), actor=SYSTEM)
    new = billing.prepare_run(month=today(), actor=SYSTEM)
    with refused("wrong_state"):
        billing.approve_run(old, actor=SYSTEM)
    assert billing.discard_run(new, actor=SYSTEM).state == "discarded"


def test_each_month_has_its_own_invoice_and_later_months_wait():
    company = make_buyer()
    for day in (date(2026, 11, 30), date(2026, 12, 31), date(2027, 1, 1)):
        make_charge(company, day=day)
    bill(date(2026, 12, 1))
    ends = list(Invoice.objects.order_by("id").values_list("period_end", flat=True))
    assert ends == [date(2026, 11, 30), date(2026, 12, 31)]
    assert Charge.objects.unbilled().get().day == date(2027, 1, 1)


def test_the_command_previews_and_a_refused_invoice_holds_up_no_other():
    make_charge(make_buyer("Alfa S.A.", street=""))
    make_charge(make_buyer("Beta S.A."))
    out = io.StringIO()
    call_command("bill", "2027-01", stdout=out)
    assert "Beta S.A., 2027-01: net 100.00, VAT 23.00, gross 123.00" in out.getvalue()
    with pytest.raises(CommandError, match="not issued: 1"):
        call_command("bill", "2027-01", "--approve", stdout=out)
    assert "1/2 Alfa S.A., 2027-01: The company has no address" in out.getvalue()
    assert "2/2 Beta S.A., 2027-01: FV/1/2027" in out.getvalue()
    assert BillingRun.objects.latest("id").state == "finished"


def test_a_trade_cancelled_after_invoicing_leads_to_a_correction_for_each_side():
    instrument, buyer, seller = open_instrument(), make_trader(), make_trader()
    trade = make_trade(instrument, "400.00", 10, buyer=buyer, seller=seller)
    invoice = bill()[buyer.company]
    payment = pay(invoice.gross, invoice.number)
    cancel(trade)
    for _ in range(2):
        tasks.charge_trades()
        tasks.issue_corrections()

    assert Invoice.objects.filter(kind="correction").count() == 2
    correction = invoice.corrections.get()
    assert (correction.net, correction.lines.get().quantity) == (Decimal("-297.20"), -7430)
    assert correction.reason == "zwrot opłat od anulowanych transakcji"
    assert balance(invoice).status == "paid"
    assert buyer.company.payments.credit().get(pk=payment.pk).remainder == -correction.gross


def test_ten_thousand_trades_give_a_short_invoice_and_a_file_of_details():
    instrument, buyer, seller = open_instrument(), make_trader(), make_trader()
    first = make_trade(instrument, buyer=buyer, seller=seller)
    alike = Trade.objects.values().get() | {"id": None}
    Trade.objects.bulk_create(
        Trade(**alike | {"serial": serial, "number": Trade.number_for(first.market, serial)})
        for serial in range(2, 10_001)
    )
    invoice = bill()[buyer.company]
    line = invoice.lines.get(fee=Fee.TRADE)
    assert (line.quantity, line.net) == (7_430_000, Decimal("297200.00"))
    assert len(PdfReader(io.BytesIO(content_of(invoice.pdf))).pages) <= 2

    reply = api(buyer).get(f"/api/v1/invoices/{invoice.pk}/details/")
    rows = read_table(b"".join(reply.streaming_content), [Column("net", Number())])
    assert len(rows) == invoice.charges.count() > 10_000
    assert sum(row["net"] for row in rows) == invoice.net


def test_charges_are_marked_as_invoiced_in_place(db):
    """An index on `invoice`, or full pages, would make a busy month's billing miss its target."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT indexdef FROM pg_indexes WHERE tablename = 'fees_charge'")
        assert "invoice_id" not in str(cursor.fetchall())
        cursor.execute("SELECT reloptions FROM pg_class WHERE relname = 'fees_charge'")
        assert cursor.fetchone() == (["fillfactor=70"],)
