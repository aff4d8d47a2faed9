"""The pages and routes of auctions and discretion."""

import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from core.ui.navigation import tasks_of
from tests.helpers import api, browser, warsaw
from tests.trading.auctions.factories import (
    announced,
    bid,
    ended,
    established,
    go,
    proposal,
    requested,
)
from tests.trading.factories import make_trader
from trading import tasks
from trading.models import Auction, DiscretionAnalysis, DiscretionReference, Order

ROUTE = "/api/v1/auctions/"
REQUEST = {"instrument": "BASE_Y-28", "side": "sell", "volume": 30, "price": "387.65"}
REQUEST |= {"day": "2027-01-18", "account": "own"}


def admin_url(record, slug=None):
    name = f"admin:trading_{record._meta.model_name}"
    if slug:
        return reverse(f"{name}_step", args=[record.pk, slug])
    return reverse(f"{name}_change", args=[record.pk])


def page(user, url):
    response = browser(user).get(url)
    assert response.status_code == 200
    return response.text


def has_task(user, url):
    return any(task.url == url for task in tasks_of(user))


def test_an_auction_runs_through_the_api(power, seller, buyer, board, clock):
    offeror, bidder = api(seller), api(buyer)
    created = offeror.post(ROUTE, REQUEST, format="json")
    assert (created.status_code, created.data["state"]) == (201, "requested")
    url = f"{ROUTE}{created.data['id']}/"
    assert bidder.get(url).status_code == 404
    assert offeror.post(f"{url}accept/").status_code == 403
    assert api(board).post(f"{url}accept/", {"opens": "09:00"}).data["state"] == "announced"
    assert offeror.post(f"{url}change-limit/", {"price": "390.00"}).data["price"] == "390.00"
    terms = {"price": "391.00", "volume": 10}
    assert bidder.post(f"{url}bid/", terms).status_code == 409
    go(clock, "01-18 09:00")
    assert offeror.post(f"{url}bid/", terms).status_code == 403
    first, again = (bidder.post(f"{url}bid/", terms, HTTP_IDEMPOTENCY_KEY="1") for _ in range(2))
    assert (first.status_code, first.data["state"], again.data["id"]) == (
        201, "sealed", first.data["id"],
    )  # fmt: skip
    go(clock, "01-18 09:30")
    [shown] = bidder.get(ROUTE, {"state": "resolved"}).data["results"]
    assert (shown["traded_volume"], shown["price"]) == (10, None)
    [order] = bidder.get("/api/v1/orders/", {"auction": shown["id"]}).data["results"]
    assert order["trades"][0]["price"] == "391.00"


def test_requests_end_early_through_the_api(power, seller, board, clearing):
    def after(user, auction, step, **body):
        return api(user).post(f"{ROUTE}{auction.pk}/{step}/", {"reason": "Powód."} | body).data

    named = REQUEST | {"member": seller.company.code, "start": "11:00"}
    assert api(seller).post(ROUTE, named).status_code == 400
    assert api(clearing).post(ROUTE, named).data["by_clearing_house"] is True
    assert after(seller, requested(seller, power), "withdraw")["state"] == "withdrawn"
    assert after(board, requested(seller, power), "refuse", ground="safety")["state"] == "refused"
    assert after(board, announced(seller, power), "call-off")["state"] == "called_off"


def test_an_auction_runs_through_the_pages(power, seller, buyer, board, clock):
    browser(seller).post(reverse("auction-list-step", args=["request"]), REQUEST | {"volume": 20})
    auction = Auction.objects.get()
    assert has_task(board, admin_url(auction))
    assert 'value="10:00"' in page(board, admin_url(auction, "accept"))
    assert browser(board).post(admin_url(auction, "accept")).status_code == 200
    browser(board).post(admin_url(auction, "accept"), {"waive_minimum": "on"})
    browser(seller).post(
        reverse("auction-step", args=[auction.pk, "change-limit"]), {"price": "390,5"}
    )
    go(clock, "01-18 10:00")
    url = auction.get_absolute_url()
    assert (has_task(buyer, url), has_task(seller, url)) == (True, False)
    form = reverse("auction-step", args=[auction.pk, "bid"])
    [key] = re.findall(r'name="key" value="(\w+)"', page(buyer, form))
    for _double_click in range(2):
        browser(buyer).post(form, {"price": "390,50", "volume": 7, "account": "own", "key": key})
    assert Order.objects.count() == 1
    auction.refresh_from_db()
    assert ended(auction, clock).traded_volume == 7
    assert "RTPE-000001" in page(None, url)


def test_the_clearing_house_asks_in_the_admin_and_finds_only_its_own(
    power, seller, buyer, clearing
):
    other, listing = announced(buyer, power), reverse("admin:trading_auction_changelist")
    form = REQUEST | {"company": seller.company_id, "start": "12:00"}
    shown = browser(clearing).post(f"{listing}request/", form, follow=True).text
    assert seller.company.name in shown
    assert buyer.company.name not in page(clearing, listing)
    assert browser(clearing).get(admin_url(other)).status_code == 404


def test_bids_the_offeror_and_its_limit_are_kept_from_other_members(
    power, seller, buyer, chair, clock
):
    auction, rival = announced(seller, power, price="387.65"), make_trader()
    go(clock, "01-18 10:00")
    sealed = bid(buyer, auction, "376.54")

    def seen_by(user):
        routes = ["public/auctions/", "auctions/", "orders/", "commands/", "feed/"]
        pages = [auction.get_absolute_url(), reverse("auction-list"), reverse("notice-list")]
        client, program = browser(user), api(user)
        replies = [program.get(f"/api/v1/{route}") for route in routes]
        assert {reply.status_code for reply in replies} <= {200, 401}
        text = " ".join(each.text for each in [*replies, *map(client.get, pages)])
        found = {"limit": "387[.,]65", "bid": "376[.,]54", "offeror": seller.company.code}
        found["offeror"] += f"|{seller.company.name}"
        return {name for name, pattern in found.items() if re.search(pattern, text)}

    assert seen_by(None) == seen_by(rival) == set()
    assert seen_by(buyer) == {"bid"}
    assert seen_by(seller) == {"limit", "offeror"}
    assert api(seller).get(f"/api/v1/orders/{sealed.pk}/").status_code == 404
    assert buyer.company.name in page(chair, admin_url(auction))
    ended(auction, clock)
    assert seen_by(None) == seen_by(rival) == {"limit", "bid"}


def test_lists_of_auctions_take_a_fixed_number_of_queries(power, seller, board):
    visits = [(api(board), ROUTE), (browser(seller), reverse("auction-list"))]
    visits.append((browser(board), reverse("admin:trading_auction_changelist")))

    def queries():
        requested(seller, power)
        with CaptureQueriesContext(connection) as captured:
            assert [client.get(url).status_code for client, url in visits] == [200] * 3
        return len(captured)

    queries()
    assert queries() == queries()


def test_staff_see_the_chart_and_decide_and_the_public_sees_the_decision(
    power, buyer, chair, clock
):
    established(power)
    go(clock, "01-13 09:00")
    go(clock, "01-13 15:00")
    switch, public = proposal(), "/api/v1/public/discretion-"
    [task] = [each for each in tasks_of(chair) if each.url == admin_url(switch)]
    assert task.deadline == warsaw("2027-01-14 08:00")
    charted = page(chair, admin_url(switch)).count("<svg")
    assert browser().get(switch.get_absolute_url()).status_code == 404
    assert api().get(f"{public}switches/").data["results"] == []
    assert api(buyer).get("/api/v1/discretion-analyses/").status_code == 403
    rows = api(chair).get("/api/v1/discretion-analyses/").data["results"]
    assert [row["meets_conditions"] for row in rows] == [True, True]
    assert power.code in page(chair, admin_url(DiscretionAnalysis.objects.first()))
    browser(chair).post(admin_url(switch, "decide"))
    assert page(buyer, switch.get_absolute_url()).count("<svg") == charted - 2
    assert api().get(f"{public}caps/").data["results"] == []
    go(clock, "01-14 09:00")
    assert api().get(f"{public}caps/").data["results"] == [{"instrument": power.code, "cap": 8}]
    assert power.code in page(None, reverse("discretion-list"))


def test_parameters_are_set_and_reviewed_in_the_admin_and_the_api(power, chair, auditor, clock):
    route, program = "/api/v1/discretion-parameters/", api(chair)
    form = {"product": "BASE", "period_kind": "year", "trade_size": "9,5"}
    browser(chair).post(
        reverse("admin:trading_discretionreference_list_step", args=["establish"]), form
    )
    own = {"instrument": power.code, "trade_size": "6"}
    assert api(auditor).post(route, own).status_code == 403
    changed = program.post(
        f"{route}{program.post(route, own).data['id']}/emergency/", {"cap": 30, "reason": "Awaria."}
    )
    assert (changed.data["kind"], changed.data["cap"]) == ("emergency", 30)
    go(clock, "04-01 07:00")
    tasks.review_discretion()
    of_series, of_group = DiscretionReference.objects.filter(state="proposed")
    assert has_task(chair, admin_url(of_group))
    assert "9.50" in page(chair, admin_url(of_group))
    assert program.post(f"{route}{of_series.pk}/keep/", {"reason": "Bez zmian."}).status_code == 200
    assert program.post(f"{route}{of_group.pk}/approve/", {"cap": 7}).data["cap"] == 7
    assert len(api().get("/api/v1/public/discretion-parameters/").data["results"]) == 4
    assert power.code in page(None, reverse("discretion-reference-list"))
