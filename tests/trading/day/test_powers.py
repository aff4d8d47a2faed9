from decimal import Decimal

import pytest
from django.urls import reverse

from core.models import Notice
from core.ui import navigation
from tests.helpers import api, browser, make_user, refused, warsaw
from tests.instruments.factories import listed_instrument
from tests.trading.factories import done, place
from trading.matcher import drain
from trading.models import OrderBook, Session, TermRequest, Trade
from trading.services import powers

REASON = {"reason": "Bezpieczeństwo obrotu."}


def post(user, route, **body):
    return api(user).post(f"/api/v1/{route}/", body, format="json")


def book():
    return OrderBook.objects.get()


@pytest.fixture
def balancing(future, buyer, seller):
    place(seller, future, "sell", "420.00", 3)
    place(buyer, future, "buy", "420.00", 2)
    return book()


def test_any_login_reads_an_instruments_reference_size_and_phase(future, finance):
    seen = api(finance).get(f"/api/v1/instruments/{future.code}/").json()
    assert (seen["reference_price"], seen["contract_size"]) == ("400.00", 743)
    assert seen["phase"] == "continuous"
    assert api().get(f"/api/v1/instruments/{future.code}/").status_code == 401
    unopened = listed_instrument("BASE_M-03-27", "380.00")
    seen = api(finance).get(f"/api/v1/instruments/{unopened.code}/").json()
    assert (seen["reference_price"], seen["phase"]) == ("380.00", "closed")


def test_a_halt_is_announced_and_ends_with_the_session(future, buyer, chair, at):
    route = f"instruments/{future.code}/halt"
    assert post(buyer, route, **REASON).status_code == 403
    assert post(chair, route, **REASON).json()["phase"] == "suspended"
    told = Notice.objects.filter(kind="market.halted")
    assert {notice.role for notice in told} == {"", "knf", "clearing"}
    at("2027-01-13 08:00")
    assert book().status == "continuous"


def test_only_the_board_halts_beyond_the_close(future, chair, board, at):
    terms = REASON | {"until": warsaw("2027-01-14 10:00")}
    with refused("forbidden"):
        powers.halt("tge24", actor=chair, **terms)
    done(powers.halt("tge24", actor=board, **terms))
    at("2027-01-13 09:00")
    assert book().status == "suspended"
    assert post(board, "markets/tge24/resume", balancing=True).status_code == 200
    assert book().status == "balancing"
    assert post(board, "markets/tge24/resume").json()["code"] == "not_halted"


def test_a_session_that_the_board_ends_is_settled_and_stays_closed(future, chair, board, at):
    assert post(chair, "markets/tge24/end", **REASON).status_code == 403
    assert post(board, "markets/tge24/end", **REASON).json()["is_open"] is False
    at("13:00")
    assert (book().status, Session.objects.get().revision) == ("closed", 1)


def test_a_changed_band_holds_for_its_time(future, board, at):
    until = warsaw("2027-01-13 10:00")
    route = f"instruments/{future.code}/change-term"
    seen = post(board, route, term="static_band", value="20", until=until, **REASON).json()
    assert seen["static_high"] == "480.00"
    at("2027-01-13 09:59")
    assert book().static_band == 20
    at("2027-01-13 10:00")
    assert book().static_band == 10


def test_a_members_request_changes_the_cap_without_naming_it(future, buyer, seller, chair):
    asked = {"instrument": future.code, "term": "max_volume", **REASON}
    assert post(buyer, "term-requests", value="1.5", **asked).json()["code"] == "invalid_value"
    pk = post(buyer, "term-requests", value="80", **asked).json()["id"]
    assert api(seller).get(f"/api/v1/term-requests/{pk}/").status_code == 404
    assert post(buyer, f"term-requests/{pk}/grant").status_code == 403
    url = reverse("admin:trading_termrequest_change", args=[pk])
    assert url in [task.url for task in navigation.tasks_of(chair)]
    browser(chair).post(f"{url}grant/")
    drain()
    assert (book().max_volume, TermRequest.objects.get().state) == (80, "granted")
    notice = Notice.objects.get(kind="market.term_changed")
    assert buyer.company.name not in notice.title + notice.body
    assert post(chair, f"term-requests/{pk}/refuse", **REASON).status_code == 409
    assert future.code in browser(buyer).get(f"/term-requests/{pk}/").text


def test_the_console_shows_a_balancing_and_the_chair_widens_and_ends_it(balancing, chair, buyer):
    console, client = reverse("admin:trading_orderbook_changelist"), browser(chair)
    assert browser(buyer).get(console).status_code == 403
    for url in (console, f"{console}{balancing.pk}/"):
        page = client.get(url).text
        assert 'class="mark"' in page
        assert ("/widen/" in page, "/end-balancing/" in page) == (True, False)
    client.post(f"{console}{balancing.pk}/end-balancing/")
    assert book().status == "balancing"
    assert not Notice.objects.filter(kind="market.balancing_ended").exists()
    needed = client.get(f"{console}{balancing.pk}/widen/").context["form"].initial["widen_to"]
    client.post(f"{console}{balancing.pk}/widen/", {"widen_to": needed})
    assert (needed, book().status) == (5, "continuous")
    assert (Trade.objects.get().price, Trade.objects.get().volume) == (Decimal(420), 2)


def test_an_extension_is_announced_and_quiets_the_alert_for_its_time(balancing, chair, at):
    assert navigation.alerts_of(chair)
    seen = post(chair, f"instruments/{balancing.instrument}/extend-balancing", minutes=5).json()
    assert seen["indicative"]["low"] == "420.00"
    assert Notice.objects.get(kind="market.balancing_extended").is_public
    assert not navigation.alerts_of(chair)
    at("12:06")
    assert navigation.alerts_of(chair)


def test_the_board_runs_a_market_from_the_console(future, board):
    console, client = reverse("admin:trading_orderbook_changelist"), browser(board)
    market = {"market": "tge24", "term": "dynamic_band", **REASON}
    client.post(f"{console}term/", market | {"value": "4,5"})
    assert book().dynamic_band == Decimal("4.5")
    client.post(f"{console}restore/", market)
    client.post(f"{console}{book().pk}/reference/", REASON | {"price": "410"})
    assert book().dynamic_high == Decimal("422.30")
    client.post(f"{console}{book().pk}/balance/", REASON)
    assert book().status == "balancing"
    client.post(f"{console}halt/", market)
    assert book().status == "suspended"
    client.post(f"{console}end/", market)
    session = reverse("admin:trading_session_change", args=[Session.objects.get().pk])
    assert f"{session}hand-over/" in client.get(session).text


def test_a_members_report_is_public_at_once_and_stays_text(buyer):
    event = {"market": "rtpe", "title": "<b>Postój</b>", "description": "220 MW"}
    event["starts_at"] = "2027-01-12T11:00:00"
    assert post(make_user(), "event-reports", **event).json()["code"] == "not_a_member"
    assert browser(buyer).post("/event-reports/new/", event).status_code == 302
    assert "&lt;b&gt;Postój" in browser().get("/event-reports/").text
    [seen] = api().get("/api/v1/public/event-reports/").json()["results"]
    assert seen["company_name"] == buyer.company.name
    assert Notice.objects.get(kind="market.event_reported").is_public
