from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import DatabaseError, transaction

from core.models import AuditEntry, Document
from core.roles import Role
from core.services import documents
from core.ui import navigation
from core.venues import Venue
from oversight.models import OrderReport, Report
from oversight.selectors import mifid
from oversight.services import order_reports, short_codes
from oversight.tasks.reports import finish_order_reports
from tests.brokers.factories import make_broker
from tests.helpers import api, browser, make_user, refused, warsaw
from tests.membership.factories import make_member
from tests.oversight.report_factories import (
    LEI,
    PESEL,
    approved,
    cancel,
    close_and_report,
    define_person,
    make_keeper,
    read_csv,
    report_of,
    rows_of,
)
from tests.trading.factories import done, make_trader, open_instrument, open_market, place
from trading.services import orders

BOTH = ["own", "client"]


@pytest.fixture
def firm(db, clock):
    """A member whose broker has bought 2 of 5 contracts for the client K1, in an open session."""
    future, seller = open_instrument(), make_trader()
    supervisor = make_trader(make_member(accounts=BOTH))
    company = supervisor.company
    broker = make_broker(company, Venue.RIF_FUTURES, accounts=BOTH)
    place(seller, future, "sell", "400.00", 2)
    order = place(
        broker, future, "buy", "400.00", 5, validity="expiry", account="client", client_code="K1",
        decision_code="out of firm",
    )  # fmt: skip
    keeper = make_keeper(company)
    return SimpleNamespace(**locals())


@pytest.fixture
def ready(firm):
    """The same, with its codes defined and the session reported."""
    firm.client = define_person(firm.keeper, "K1", first_name="Żaneta", surname="Próbna")
    define_person(firm.keeper, firm.broker.username, "DE19800101ERIKAMUSTE")
    close_and_report()
    firm.report = report_of(firm.company)
    firm.route = f"/api/v1/order-reports/{firm.report.pk}/"
    return firm


def gaps(user):
    found = api(user).get("/api/v1/undefined-codes/").json()["results"]
    return {(gap["code"], gap["use"], gap["fault"]) for gap in found}


def tasks(user):
    return [str(task.label) for task in navigation.tasks_of(user)]


def test_a_member_sees_the_codes_that_its_orders_use_but_it_has_not_defined(firm):
    login = firm.broker.username
    expected = {("K1", "client", "undefined"), (login, "execution", "undefined")}
    assert gaps(firm.keeper) == expected
    close_and_report()
    assert gaps(firm.keeper) == expected
    assert {"Short codes to define: 2", "Order reports to approve: 1"} <= set(tasks(firm.keeper))
    assert "code=K1" in browser(firm.keeper).get("/mifid/undefined-codes/").text

    define_person(firm.keeper, "K1")
    short_codes.define(code=login, holder="entity", long_code=LEI, actor=firm.keeper)

    assert gaps(firm.keeper) == {
        ("K1", "client", "no_particulars"), (login, "execution", "wrong_holder"),
    }  # fmt: skip
    with refused("codes_missing") as caught:
        order_reports.approve(report_of(firm.company), actor=firm.keeper)
    assert caught.value.details == {"codes": ["K1", login]}


def test_the_transaction_report_comes_only_after_the_approval(ready, settings):
    settings.CLEARING_HOUSE_LEI, routes = LEI, api(ready.keeper)
    finish_order_reports()
    assert routes.get(f"{ready.route}transactions/").json()["code"] == "not_final"
    draft = read_csv(routes.get(f"{ready.route}orders/").getvalue())

    assert routes.post(f"{ready.route}approve/").json()["state"] == "approved"
    finish_order_reports()
    finish_order_reports()

    assert routes.get(ready.route).json()["state"] == "final"
    assert read_csv(routes.get(f"{ready.route}orders/").getvalue()) == draft
    content = routes.get(f"{ready.route}transactions/").getvalue()
    [row] = read_csv(content)
    expected = {
        "report_status": "NEWT", "buy_sell_indicator": "BUYI", "quantity": "2", "price": "400.00",
        "client_identification_code": PESEL, "client_surname": "Próbna", "counterparty": LEI,
        "client_date_of_birth": "1944-05-14", "trading_capacity": "AOTC",
        "investment_decision_within_firm": "", "execution_within_firm": "DE19800101ERIKAMUSTE",
    }  # fmt: skip
    assert expected.items() <= row.items()
    assert ready.seller.company.code.encode() not in content
    assert AuditEntry.objects.filter(action="personal_data.read", user=ready.keeper).count() == 3
    assert [each["client_identification_code"] for each in rows_of("member_orders")] == [PESEL] * 2
    assert Report.objects.filter(kind="transactions", recipient="knf").count() == 1


def test_no_stored_report_holds_personal_data_in_the_clear(ready):
    report = approved(ready.keeper)

    files = [documents.content_of(each) for each in Document.objects.exclude(sha256="")]

    assert PESEL in {row["long_code"] for row in rows_of("long_codes")}
    assert not any(PESEL.encode() in each for each in [*files, bytes(report.approved_coding)])


def test_a_correction_changes_the_report_and_leaves_the_order(ready):
    short_codes.define(code="K2", holder="entity", long_code=LEI, actor=ready.keeper)
    pages, url = browser(ready.keeper), ready.report.get_absolute_url()
    assert f"correct/?order={ready.order.pk}" in pages.get(f"{url}orders/").text
    form = pages.get(f"{url}correct/?order={ready.order.pk}").context["form"]

    pages.post(f"{url}correct/", form.initial | {"client_code": "K2", "reason": "Pomyłka."})
    assert "Pomyłka." in pages.get(url).text
    pages.post(f"{url}approve/")
    finish_order_reports()

    [row] = read_csv(pages.get(f"{url}transactions.csv").getvalue())
    assert (row["client_identification_code"], row["client_surname"]) == (LEI, "")
    ready.order.refresh_from_db()
    assert ready.order.client_code == "K1"


def test_a_correction_must_fit_an_order_of_the_report(ready):
    def correct(order=ready.order.pk, **new):
        body = {"order": order, "reason": "Pomyłka.", **new}
        return api(ready.keeper).post(f"{ready.route}correct/", body).json().get("code")

    assert correct(ready.order.purchases.get().sell_order_id, hedging=True) == "unknown_order"
    assert correct(client_code="") == "invalid_client_code"
    assert correct(client_code="K1") == "nothing_to_change"
    assert correct(client_code="AGGR") is None
    approved(ready.keeper)
    assert rows_of("transactions")[0]["client_identification_code"] == "AGGR"
    assert correct(hedging=True) == "wrong_state"


def test_a_correction_follows_an_order_into_its_later_sessions(ready, clock):
    order_reports.correct(
        ready.report, order=ready.order.pk, client_code="PNAL", reason="x", actor=ready.keeper
    )
    clock.move_to(warsaw("2027-01-13 10:00"))
    open_market("tge24")
    done(orders.cancel_order(ready.order, actor=ready.broker))
    close_and_report()

    assert approved(ready.keeper) != ready.report
    assert [(r["event"], r["client_short_code"]) for r in rows_of("member_orders")] == [
        ("CAME", "PNAL")
    ]


def test_a_later_cancellation_is_reported_with_the_codes_as_they_were_approved(ready):
    approved(ready.keeper)
    short_codes.redefine(ready.client, holder="entity", long_code=LEI, actor=ready.keeper)

    cancel(ready.order.purchases.get())
    finish_order_reports()
    finish_order_reports()

    rows = read_csv(api(ready.keeper).get(f"{ready.route}transactions/").getvalue())
    assert [(row["report_status"], row["client_identification_code"]) for row in rows] == [
        ("NEWT", PESEL), ("CANC", PESEL),
    ]  # fmt: skip
    assert Report.objects.filter(kind="transactions").count() == 2


def test_an_approval_from_a_stale_page_or_behind_the_application_is_refused(ready):
    approved(ready.keeper)

    with refused("wrong_state"):
        order_reports.approve(ready.report, actor=ready.keeper)
    with pytest.raises(DatabaseError), transaction.atomic():
        OrderReport.objects.filter(pk=ready.report.pk).update(approved_coding=b"")


def test_only_the_members_keeper_on_that_venue_approves_or_downloads(ready, chair):
    expected = {
        ready.supervisor: 403, chair: 403, make_user(Role.KNF): 403, ready.broker: 404,
        make_keeper(ready.company, Venue.OTF): 404, make_keeper(ready.seller.company): 404,
    }  # fmt: skip

    for user, status in expected.items():
        assert api(user).post(f"{ready.route}approve/").status_code == status
        assert api(user).get(f"{ready.route}orders/").status_code == status
    files = [approved(ready.keeper).transactions_file, report_of(ready.company).orders_file]
    for user in (ready.supervisor, chair):
        assert {browser(user).get(file.get_absolute_url()).status_code for file in files} == {404}


def test_a_report_is_due_on_the_next_business_day_and_then_chased(ready, chair, clock):
    assert any("Give someone MiFID II access" in label for label in tasks(ready.seller))
    assert not any("Give someone" in label for label in tasks(ready.supervisor))
    clock.move_to(warsaw("2027-01-13 23:59:59"))
    assert not any("overdue" in label for label in tasks(chair))

    clock.shift(timedelta(seconds=1))

    assert "Members' order reports overdue: 2" in tasks(chair)
    assert "overdue" in browser(ready.keeper).get("/mifid/reports/?state=draft").text
    pages = browser(chair)
    assert ready.company.name in pages.get("/admin/oversight/orderreport/?state__exact=draft").text
    assert pages.get(f"/admin/oversight/orderreport/{ready.report.pk}/").status_code == 200
    assert approved(ready.keeper).state == "final"


def test_the_lists_take_a_fixed_number_of_queries(ready, auditor, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert len([(str(each), each.company.name) for each in mifid.order_reports(auditor)]) == 2
    routes = api(auditor)
    routes.get("/api/v1/reports/")
    with django_assert_num_queries(2):
        assert len(routes.get("/api/v1/reports/").json()["results"]) == 4
