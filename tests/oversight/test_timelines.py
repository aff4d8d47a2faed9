from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.roles import Role
from core.rules import PARAMETERS
from core.services import appeals, resolutions
from oversight.selectors import files
from oversight.views import timelines
from tests.cancellations.factories import cancelled_case
from tests.core.factories import draft
from tests.fees.factories import amend, make_invoice, pay
from tests.helpers import START, api, browser, make_company, make_user, warsaw
from tests.trading.auctions.factories import announced, bid, ended, go
from tests.trading.factories import done, make_trade, make_trader, open_instrument, place
from trading.services import orders

ROUTE = "/api/v1/audit/timelines/"


def story(user, kind, record, **query):
    return api(user).get(f"{ROUTE}{kind}/{record.pk}/", query).json()["results"]


def actions(user, kind, record, **query):
    return [item["action"] for item in story(user, kind, record, **query)]


@pytest.fixture
def trade(db, clock):
    return make_trade(open_instrument(), volume=2)


def test_an_orders_timeline_names_who_took_each_step(db, clock, auditor):
    future, seller = open_instrument(), make_trader()
    order = place(seller, future, "sell", "400.00", 5)
    clock.shift(1)
    place(make_trader(), future, "buy", "400.00", 2)
    clock.shift(1)
    done(orders.cancel_order(order, actor=seller))

    found, own = story(auditor, "order", order), f"{seller.full_name} ({seller.username})"

    assert [(item["at"][11:19], item["action"], item["actor"]) for item in found] == [
        ("12:00:00", "order.entered", own),
        ("12:00:01", "order.traded", "system (matcher)"),
        ("12:00:01", "trade.concluded", "system (matcher)"),
        ("12:00:02", "order.cancelled", own),
    ]
    assert found[1]["detail"] == "F_TGe24_M-03-27, sell, open: 3 × 400.00"


def test_a_cancellation_shows_in_the_case_the_order_and_both_members(trade, auditor):
    case, stranger = cancelled_case(trade), make_company()
    whole = actions(auditor, "cancellation", case)
    assert {"order.entered", "trade.concluded", "journal.cancel_trades"} < set(whole)
    steps = actions(auditor, "cancellation", case, without_trading=True)
    assert "resolution.adopt" in steps

    for kind, record in [
        ("order", trade.sell_order),
        ("member", trade.buyer),
        ("member", trade.seller),
    ]:
        assert set(steps) <= set(actions(auditor, kind, record))
    assert actions(auditor, "member", stranger) == []
    page = browser(auditor).get(f"/audit/timelines/cancellation/{case.pk}/").text
    assert f"{trade.buyer} buys from {trade.seller}" in page
    assert f"/audit/evidence/cancellation/{case.pk}/" in page


def test_an_invoices_timeline_has_its_payment_and_no_other_invoice(db, clock, auditor):
    invoice = make_invoice()
    other = make_invoice(invoice.company)
    pay("123.00", invoice.number)
    found = story(auditor, "invoice", invoice)
    assert len(found) > len(story(auditor, "invoice", other)) > 0
    assert str(other) not in {item["record"] for item in found}


def test_a_decisions_timeline_takes_in_the_appeal_against_it(clock, officer, board, auditor):
    decision = resolutions.adopt(draft(officer, appeal_days=14), actor=board)
    appeal = appeals.file(decision, grounds="Błąd.", actor=make_user(company=decision.company))
    told = actions(auditor, "decision", decision)
    assert told[:2] == ["resolution.draft", "resolution.adopt"]
    assert told[-1] == "appeal.file"
    assert actions(auditor, "appeal", appeal) == told


def test_each_step_has_the_version_of_the_rules_then_in_force(clock, officer, auditor):
    company, client = make_company(), api(auditor)
    amend(PARAMETERS["fees.vat_rate"], "", "8", date(2027, 2, 1), date(2027, 2, 28))
    assert len(client.get("/api/v1/audit/rule-versions/").json()["results"]) == 1
    for moment in ("01-31 23:59:59", "02-01 00:00", "03-01 00:00:01"):
        clock.move_to(warsaw(f"2027-{moment}"))
        resolutions.discard(draft(officer, company=company), reason="Nie.", actor=officer)

    assert [i["rules_version"] for i in story(auditor, "member", company)] == [1, 1, 2, 2, 3, 3]
    versions = [client.get(f"/api/v1/audit/rule-versions/{n}/").json() for n in (1, 2, 3)]
    rates = [r["value"] for v in versions for r in v["rules"] if r["parameter"] == "fees.vat_rate"]
    assert [float(rate) for rate in rates] == [23, 8, 23]
    assert client.get("/api/v1/audit/rule-versions/4/").status_code == 404
    pages = browser(auditor)
    assert "Resolution 1/2027" in pages.get("/audit/rules/2/").text
    assert "/audit/rules/3/" in pages.get("/audit/rules/").text


def test_pages_of_one_instant_neither_repeat_nor_skip(trade, auditor, monkeypatch):
    whole, client = story(auditor, "member", trade.buyer), api(auditor)
    url, paged = f"{ROUTE}member/{trade.buyer_id}/?limit=1", []
    while url:
        page = client.get(url).json()
        url, paged = page["next"], paged + page["results"]
    assert paged == whole
    assert len({item["origin"] for item in whole}) > 1
    assert story(auditor, "member", trade.buyer, since=START + timedelta(seconds=1)) == []

    monkeypatch.setattr(timelines, "PAGE_SIZE", len(whole) - 1)
    pages = browser(auditor)
    (later,) = pages.get(f"/audit/timelines/member/{trade.buyer_id}/").context["onward"]
    assert len(pages.get(later.url).context["sections"][0].data["rows"]) == 1


def test_a_longer_timeline_takes_no_more_queries(trade, auditor):
    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get(f"/audit/timelines/member/{trade.buyer_id}/")
        return len(made)

    client = browser(auditor)
    queries()
    before = queries()
    for _ in range(2):
        make_trade(trade.instrument, buyer=trade.buy_order.placed_by)
    assert queries() == before


def test_the_auditor_reaches_a_timeline_by_search_and_from_the_record(trade, auditor, chair):
    client, url = browser(auditor), f"/audit/timelines/order/{trade.buy_order_id}/"
    assert url in client.get("/audit/timelines/", {"q": trade.buy_order_id}).text
    assert f"/member/{trade.buyer_id}/" in client.get("/audit/timelines/").text
    record = f"/admin/trading/order/{trade.buy_order_id}/"
    assert url in client.get(record).text
    assert url not in browser(chair).get(record).text


def test_what_does_not_exist_or_does_not_parse_is_refused(auditor):
    client, company = api(auditor), make_company()
    for kind in [*files.SUBJECTS, "login"]:
        assert client.get(f"{ROUTE}{kind}/999999999/").status_code == 404
    for query in ({"after": "x"}, {"limit": 0}, {"since": "0001-01-01T00:00"}):
        assert client.get(f"{ROUTE}member/{company.pk}/", query).status_code == 400
    page = browser(auditor).get(f"/audit/timelines/member/{company.pk}/?first_day=0001-01-01")
    assert "Check the year." in page.text


@pytest.mark.parametrize("role", [Role.MEMBER, Role.BOARD, Role.KNF])
def test_timelines_rules_and_packs_are_for_auditors(db, role):
    user, number = make_user(role), make_company().pk
    pages, routes = browser(user), api(user)
    for path in (f"timelines/member/{number}/", "evidence/", "evidence/appeal/1/", "decisions/"):
        assert pages.get(f"/audit/{path}").status_code == 403
        assert routes.get(f"/api/v1/audit/{path}").status_code == 403
    for path in ("timelines/", "rules/", "rules/1/"):
        assert pages.get(f"/audit/{path}").status_code == 403
    assert routes.get("/api/v1/audit/rule-versions/").status_code == 403


def test_an_auctions_timeline_has_its_resolution_bids_and_trades(db, clock, auditor):
    sale = announced(make_trader(), open_instrument("BASE_Y-28"))
    go(clock, "01-18 10:00")
    bid(make_trader(), sale, "401.00")
    ended(sale, clock)
    assert {"resolution.adopt", "order.entered", "trade.concluded"} < set(
        actions(auditor, "auction", sale)
    )
