import re
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.roles import Role
from core.tables import Column, Number, read_table
from core.ui.navigation import tasks_of
from fees.choices import Fee
from fees.services import invoices
from tests.fees.factories import bill, make_buyer, make_charge, make_invoice, pay
from tests.helpers import SYSTEM, api, browser, make_user

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("clock")]
NAME = "=1+1 <script>alert(1)</script>"


def ledger(company):
    """A corrected invoice, a payment, and a run that bills the charge again."""
    invoice = make_invoice(company)
    pay("23.00", invoice.number, company.name)
    invoices.correct_to_zero(invoice, reason="próba", rebill=True, actor=SYSTEM)
    return bill()[company]


def test_a_member_sees_its_own_ledger_and_anothers_looks_missing():
    member, stranger = make_user(company=make_buyer(NAME)), make_user()
    invoice = ledger(member.company)
    charge, payment = invoice.charges.get(), member.company.payments.get()
    records = [f"/charges/{charge.pk}/", f"/invoices/{invoice.pk}/", f"/payments/{payment.pk}/"]
    files = [f"/invoices/{invoice.pk}/details.xlsx", invoice.xml.get_absolute_url()]
    own, other = browser(member), browser(stranger)
    for path in records + files:
        assert (own.get(path).status_code, other.get(path).status_code) == (200, 404), path
    assert NAME not in own.get(records[1]).text
    own, other = api(member), api(stranger)
    for path in (f"/api/v1{path}" for path in [*records, f"/invoices/{invoice.pk}/details/"]):
        assert (own.get(path).status_code, other.get(path).status_code) == (200, 404), path
    for name in ("charges", "invoices", "payments"):
        assert other.get(f"/api/v1/{name}/").json()["results"] == []

    (row,) = own.get("/api/v1/invoices/?state=part_paid").json()["results"]
    assert [row[name] for name in ("net", "vat", "gross")] == ["100.00", "23.00", "123.00"]
    assert b"<P_2>FV/2/2027<" in b"".join(own.get(row["xml"]).streaming_content)
    assert [str(task.label) for task in tasks_of(member)].count("Pay 100.00 PLN for FV/2/2027") == 1


def test_a_payment_that_is_only_suggested_for_a_member_stays_hidden_from_it():
    member = make_user(company=make_buyer("Alfa Energia S.A."))
    assert pay("50.00", "zaliczka", "Alfa Energia").company == member.company
    assert api(member).get("/api/v1/payments/").json()["results"] == []


@pytest.mark.parametrize(
    ("routes", "allowed"),
    [
        (["charges", "invoices", "debit-notes", "payments"], {"finance", "auditor", "member"}),
        (["billing-runs"], {"finance", "auditor"}),
        (["ageing", "revenue", "sales-register"], {"finance", "auditor", "board"}),
    ],
)
def test_each_route_is_open_only_to_its_roles(routes, allowed):
    for role in Role:
        client = api(make_user(role))
        for route in routes:
            query = {"month": "2027-01"} if route == "sales-register" else {}
            status = client.get(f"/api/v1/{route}/", query).status_code
            assert status == (200 if role in allowed else 403), (role, route)


def test_finance_opens_every_page_and_an_officer_none(finance, officer):
    invoice = ledger(make_buyer(NAME))
    payment = pay("5.00", "zaliczka", NAME)
    pages = [
        "ageing/", "revenue/", "sales-register/?month=2027-01&format=xlsx", "billingrun/prepare/",
        f"invoice/{invoice.pk}/", f"invoice/{invoice.pk}/correct/", "invoice/?status=paid",
        f"charge/{invoice.charges.get().pk}/", f"payment/{payment.pk}/book/",
    ]  # fmt: skip
    allowed, denied = browser(finance), browser(officer)
    for path in (f"/admin/fees/{page}" for page in pages):
        reply = allowed.get(path)
        assert (reply.status_code, denied.get(path).status_code) == (200, 403), path
        assert NAME.encode() not in reply.content
    assert "0.04 PLN/MWh" in browser().get("/tariff/").text


def test_lists_take_as_many_queries_for_many_rows_as_for_few(finance):
    member = make_user(company=make_buyer())
    lists = {
        browser(member): ["/charges/", "/invoices/", "/payments/"],
        browser(finance): [
            f"/admin/fees/{x}/" for x in ("charge", "invoice", "payment", "billingrun")
        ],
        api(finance): [
            f"/api/v1/{x}/" for x in ("charges", "invoices", "payments", "billing-runs")
        ],
    }

    def count():
        ledger(member.company)
        with CaptureQueriesContext(connection) as queries:
            for client, paths in lists.items():
                assert {client.get(path).status_code for path in paths} == {200}
        return len(queries)

    assert count() >= count()


def test_the_sales_register_and_the_revenue_count_corrections(finance):
    ledger(make_buyer(NAME))
    client = api(finance)
    content = b"".join(client.get("/api/v1/sales-register/?month=2027-01").streaming_content)
    assert b";'=1+1" in content
    rows = read_table(content, [Column("number"), Column("buyer"), Column("gross", Number())])
    assert [tuple(row.values()) for row in rows] == [
        ("FV/1/2027", NAME, Decimal(123)),
        ("FK/1/2027", NAME, Decimal(-123)),
        ("FV/2/2027", NAME, Decimal(123)),
    ]
    assert client.get("/api/v1/sales-register/?month=soon").status_code == 400
    assert client.get("/api/v1/revenue/").json()["results"] == [
        {"month": "2027-01", "venue": "otf", "fee": "order_rate", "net": "100.00"}
    ]


def test_a_month_that_has_ended_waits_for_finance(clock, finance):
    make_charge(make_buyer())
    assert tasks_of(finance) == []
    clock.shift(timedelta(days=20))
    assert [str(task.label) for task in tasks_of(finance)] == ["Invoice the month 2027-01"]
    bill(date(2027, 1, 1))
    assert tasks_of(finance) == []
    make_charge(make_buyer(), day=date(2027, 1, 31))
    assert [str(task.label) for task in tasks_of(finance)] == ["Invoice the month 2027-01"]


def test_the_revenue_chart_draws_every_fee_with_the_smallest_as_one(finance):
    company = make_buyer()
    fees = [Fee.MEMBERSHIP, Fee.MARKET, Fee.ORDER_RATIO, Fee.ORDER_RATE, Fee.SYSTEM_ACCESS]
    for fee, net in zip(fees, ["500", "400", "300", "20", "10"], strict=True):
        make_charge(company, net, fee=fee)
    bill()
    chart = browser(finance).get("/admin/fees/revenue/").context["sections"][-2].data
    assert chart["series"][-1][0] == "All the others"
    assert re.findall(r">(\d+)\.00<", chart["rows"]) == ["500", "400", "300", "30"]


def test_finance_lands_on_the_debts_and_is_offered_one_reminder_a_day(clock, finance, officer):
    invoice = make_invoice(make_buyer(), "100.00")
    clock.shift(timedelta(days=30))
    client, page = browser(finance), f"/admin/fees/invoice/{invoice.pk}/"
    for path in ("/admin/", f"/admin/core/company/{invoice.company_id}/"):
        assert page in client.get(path).text
        assert invoice.number not in browser(officer).get(path).text
    assert f"{page}remind/" in client.get(page).text
    assert f"{page}remind/" not in client.post(f"{page}remind/", follow=True).text
