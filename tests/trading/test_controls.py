"""Limits, blocks, the kill function, the order rate, and orders placed for a member."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from core.calendar import today
from core.models import Amendment, AuditEntry, Notice, Resolution
from core.tables import TableError
from membership.models import Admission
from membership.signals import standing_changed
from tests.helpers import SYSTEM, api, browser, make_user, refused, scan
from tests.membership.standing_factories import suspend
from tests.trading.factories import done, give_cover, make_trade, open_instrument, place, send
from trading.matcher import drain
from trading.models import MemberLimit, Order, RateBreach
from trading.rules import ORDER_RATE
from trading.services import exchange, interventions, limits, orders

pytestmark = pytest.mark.usefixtures("db", "clock")


@pytest.fixture
def eua():
    return open_instrument("C_EUA-20", "300.00")


@pytest.fixture
def power():
    return open_instrument("BASE_M-03-27")


def states(*placed):
    drain(*{order.market for order in placed})
    return [Order.objects.get(pk=order.pk).state for order in placed]


def end_admission(company, at=None):
    admissions = Admission.objects.filter(membership__company=company, market="tge24")
    admissions.update(effective_until=at or timezone.now())
    standing_changed.send(None, company=company, venue="rif_futures", actor=SYSTEM, at=at)


def test_allowances_need_the_cover_that_the_clearing_house_sends(eua, buyer, clearing):
    with refused("no_cover"):
        place(buyer, eua, "buy", "300.00")
    sent = {"member": buyer.company.code, "market": "eua", "cash": "3000.00", "holdings": 4}
    assert api(buyer).post("/api/v1/limits/", sent).status_code == 403
    assert api(clearing).post("/api/v1/limits/", sent).status_code == 201
    place(buyer, eua, "buy", "300.00", 9)
    with refused("no_cover") as caught:
        place(buyer, eua, "buy", "300.01")
    assert str(caught.value).endswith("cash cover left: 300.00 PLN. [EUA 2018]")
    place(buyer, eua, "buy", "300.00")
    place(buyer, eua, "sell", "310.00", 4)
    with refused("no_cover"):
        place(buyer, eua, "sell", "310.00")


@pytest.mark.parametrize(("limit", "rule"), [("exposure", "OTF §59.2"), ("daily", "OTF §59.4")])
def test_exposure_and_daily_limits_bind_where_set(power, buyer, clearing, limit, rule):
    amount = {limit: Decimal(2 * 743 * 400)}
    limits.set_limits(actor=clearing, company=buyer.company, market="rtpe", **amount)
    make_trade(power, "400.00", 2, buyer=buyer)
    with refused("no_cover") as caught:
        place(buyer, power, "buy", "400.00")
    assert caught.value.rule == rule


def test_a_side_over_its_cover_is_removed_before_the_open(eua, buyer):
    give_cover(buyer.company)
    bid = place(buyer, eua, "buy", "290.00", 10, validity="expiry")
    offer = place(buyer, eua, "sell", "310.00", 10, validity="expiry")
    exchange.close_market("eua", actor=SYSTEM)
    give_cover(buyer.company, "2899.99")
    exchange.open_market("eua", today(), actor=SYSTEM)
    assert states(bid, offer) == ["removed", "resting"]


def test_limits_load_from_a_polish_file_and_a_column_left_out_is_kept(buyer, clearing):
    give_cover(buyer.company, holdings=7)
    text = f"Członek;Rynek;Środki\r\n{buyer.company.code.lower()};EUA;1 234,50\r\n"
    file = {"file": scan("limity.csv", text.encode("cp1250"))}
    reply = api(clearing).post("/api/v1/imports/limits/", file, format="multipart")
    assert reply.json()["facts"] == {"limits": 1}
    assert MemberLimit.objects.values_list("cash", "holdings").get() == (Decimal("1234.50"), 7)


@pytest.mark.parametrize(
    ("row", "column"),
    [("NOBODY,eua,1", "member"), ("{code},eua,2", "member"), ("{code},rtpe,1", "cash")],
)
def test_one_bad_row_keeps_the_whole_file_of_limits_out(buyer, clearing, row, column):
    text = f"member,market,cash\n{{code}},eua,1\n{row}\n".format(code=buyer.company.code)
    with pytest.raises(TableError) as caught:
        limits.import_limits(scan("limits.csv", text.encode()), actor=clearing)
    assert [(each.row, each.column) for each in caught.value.problems] == [(3, column)]
    assert not MemberLimit.objects.exists()


def test_limits_are_set_in_the_admin_and_seen_only_by_their_member(buyer, seller, clearing):
    client, url = browser(clearing), "/admin/trading/memberlimit/"
    client.post(url + "set/", {"company": buyer.company_id, "market": "eua", "cash": "1 500,5"})
    client.post(f"{url}{MemberLimit.objects.get(cash='1500.5').pk}/change/", {"cash": "1777"})
    assert "1,777.00" in client.get(url).text
    assert "1,777.00" in browser(buyer).get("/limits/").text
    assert "1,777.00" not in browser(seller).get("/limits/").text
    assert api(seller).get("/api/v1/limits/").json()["results"] == []


def test_the_kill_function_takes_a_members_orders_off_every_market(future, power, buyer, seller):
    stop = {"trigger": "last_ge", "trigger_price": Decimal(410)}
    placed = [
        place(buyer, future, "buy", "399.00"),
        place(buyer, power, "buy", "399.00"),
        place(buyer, power, "buy", "399.00", **stop),
        place(seller, power, "sell", "401.00"),
    ]
    url = "/api/v1/orders/kill/"
    assert api(make_user(company=buyer.company)).post(url).json()["code"] == "not_a_broker"
    assert api(buyer).post(url, {"instrument": future.code}).json() == {"orders": 1}
    assert api(buyer).post(url).json() == {"orders": 2}
    assert states(*placed) == ["local", "local", "removed", "resting"]


def test_the_chair_removes_one_order_or_all_of_a_members(power, buyer, seller, chair):
    placed = [place(broker, power, "buy", "399.00") for broker in (buyer, buyer, seller)]
    one, everything = f"/api/v1/orders/{placed[0].pk}/remove/", "/api/v1/orders/remove-all/"
    scope = {"member": buyer.company.code, "reason": "Na prośbę członka"}
    assert api(buyer).post(one, {"reason": "x"}).status_code == 403
    assert api(seller).post(everything, scope).status_code == 403
    assert api(chair).post(one, {"reason": "Duplikat"}).json()["reason"] == "exchange"
    assert api(chair).post(everything, scope).json() == {"orders": 1}
    assert states(*placed) == ["removed", "removed", "resting"]
    assert Notice.objects.filter(kind="orders.removed", company=buyer.company).count() == 2
    assert AuditEntry.objects.get(action="orders.remove").user == chair


def test_a_block_refuses_new_orders_until_it_is_lifted(power, buyer, chair):
    resting, url = place(buyer, power, "buy", "399.00", 2), "/api/v1/order-blocks/"
    scope = {"member": buyer.company.code, "market": "rtpe", "reason": "Awaria algorytmu"}
    assert api(buyer).post(url, scope).status_code == 403
    block = api(chair).post(url, scope).json()
    assert api(chair).post(url, scope).json()["code"] == "already_blocked"
    with refused("not_admitted") as caught:
        place(buyer, power, "buy", "399.00")
    assert caught.value.rule == "OTF §64a"
    done(orders.change_order(resting, actor=buyer, volume=1))
    assert "Awaria algorytmu" in browser(buyer).get("/limits/").text
    browser(chair).post(f"/admin/trading/orderblock/{block['id']}/lift/", {"reason": "Usunięta"})
    assert place(buyer, power, "buy", "399.00").state == "resting"
    assert api(chair).post(f"{url}{block['id']}/lift/", {"reason": "x"}).status_code == 409


def test_a_suspended_member_loses_its_orders_and_enters_no_more(power, buyer, seller):
    placed = [place(broker, power, "buy", "399.00") for broker in (buyer, seller)]
    suspend(buyer.company, "otf")
    assert states(*placed) == ["removed", "resting"]
    with refused("not_admitted"):
        place(buyer, power, "buy", "399.00")


def test_a_member_that_loses_its_right_loses_its_orders_on_that_market(future, power, buyer):
    placed = [
        place(buyer, future, "buy", "399.00"),
        place(buyer, future, "buy", "399.00", local=True),
        place(buyer, power, "buy", "399.00"),
    ]
    standing_changed.send(None, company=buyer.company, venue="rif_futures", actor=SYSTEM)
    assert states(*placed) == ["resting", "local", "resting"]
    already_sent = send(buyer, future, "buy", "399.00")
    end_admission(buyer.company)
    assert states(*placed, already_sent) == ["removed", "removed", "resting", "refused"]


def test_orders_go_at_the_very_moment_set_for_the_loss(future, buyer, seller, clock):
    order = place(buyer, future, "buy", "399.00")
    end_admission(buyer.company, timezone.now() + timedelta(minutes=1))
    assert states(order) == ["resting"]
    clock.shift(timedelta(minutes=1))
    assert place(seller, future, "sell", "399.00").trades == []


def test_on_the_rif_the_clearing_house_acts_only_for_a_suspended_member(
    future, buyer, clearing, chair
):
    url = "/api/v1/orders/on-behalf/"
    ticket = {"instrument": future.code, "side": "sell", "price": "400.00", "volume": 1}
    ticket |= {"member": buyer.company.code, "reason": "Zamknięcie pozycji"}
    assert api(clearing).post(url, ticket).json()["code"] == "member_not_suspended"
    end_admission(buyer.company)
    assert api(chair).post(url, ticket).json()["code"] == "clearing_house_only"
    assert api(buyer).post(url, ticket).status_code == 403
    order = api(clearing).post(url, ticket).json()
    assert (order["state"], order["company"]) == ("resting", buyer.company_id)
    cancel = f"/api/v1/orders/{order['id']}/cancel/"
    assert api(buyer).post(cancel).json()["code"] == "placed_on_behalf"
    assert api(clearing).post(cancel).json()["state"] == "cancelled"


def test_on_the_otf_an_order_for_a_member_must_reduce_its_position(power, buyer, chair):
    def enter(side, volume):
        ticket = {"instrument": power, "side": side, "price": Decimal(400), "volume": volume}
        interventions.enter_on_behalf(actor=chair, company=buyer.company, reason="x", **ticket)

    make_trade(power, volume=5, buyer=buyer)
    enter("sell", 2)
    drain()
    enter("sell", 2)
    for side, volume in [("buy", 1), ("sell", 2)]:
        with refused("not_reducing"):
            enter(side, volume)
    enter("sell", 1)


def set_order_rate(value, starts=timedelta(0), ends=None):
    now = timezone.now()
    Amendment.objects.create(
        parameter=ORDER_RATE.key,
        scope="otf",
        value=value,
        effective_from=now + starts,
        effective_until=ends and now + ends,
        resolution=Resolution.objects.first(),
    )


def test_the_order_rate_is_that_of_the_amendment_in_force(power, buyer, clock):
    def status():
        order = {"instrument": power.code, "side": "buy", "price": "400.00", "volume": 1}
        return api(buyer).post("/api/v1/orders/batch/", {"orders": [order] * 2}).status_code

    minute = timedelta(minutes=1)
    set_order_rate("1", starts=minute)
    set_order_rate("", starts=2 * minute, ends=3 * minute)
    statuses = []
    for _ in range(4):
        statuses.append(status())
        clock.shift(minute)
    assert statuses == [201, 429, 201, 429]


def test_orders_past_the_rate_are_refused_and_the_breach_is_recorded(
    power, buyer, seller, chair, clock
):
    set_order_rate("2")
    order = {"instrument": power.code, "side": "buy", "price": "400.00", "volume": 1}
    client, url, key = api(buyer), "/api/v1/orders/", {"Idempotency-Key": "third"}
    first, _second = client.post(url + "batch/", {"orders": [order] * 2}).json()["results"]
    reply = client.post(url, order, headers=key)
    assert (reply.status_code, reply.json()["code"]) == (429, "rate_limit")
    assert client.post(url + "batch/", {"orders": [order] * 2}).status_code == 429
    assert client.post(f"{url}{first['id']}/cancel/").status_code == 200
    assert api(seller).post(url, order).status_code == 201
    assert RateBreach.objects.values_list("company", "refused").get() == (buyer.company_id, 3)
    assert Notice.objects.filter(kind="order_rate.exceeded").count() == 1
    assert client.get("/api/v1/rate-breaches/").json()["results"][0]["day"] == "2027-01-12"
    assert buyer.company.name in browser(chair).get("/admin/trading/ratebreach/").text
    clock.shift(timedelta(seconds=1))
    assert client.post(url, order, headers=key).status_code == 201
