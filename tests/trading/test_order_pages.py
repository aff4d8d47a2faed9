import re
from datetime import timedelta

import pytest
from django.utils import translation

from core.ui import navigation
from tests.helpers import browser, make_user, warsaw
from tests.trading.factories import make_trade, open_instrument, place, send
from trading.matcher import drain
from trading.models import Command, Order

TICKET = {"instrument": "F_TGe24_M-03-27", "side": "buy", "price": "400,5", "volume": "10"}

pytestmark = pytest.mark.usefixtures("future")


def previewed(client, url, fields):
    page = client.post(url, fields).text
    return fields | {"key": re.search(r'name="key" value="(\w+)"', page)[1]}


def test_the_ticket_shows_the_orders_value_before_it_is_sent(buyer):
    client = browser(buyer)
    assert "7,430 MWh, worth 2,975,715.00 PLN" in client.post("/orders/new/", TICKET).text
    assert not Command.objects.filter(kind="enter").exists()
    page = client.post("/orders/new/", previewed(client, "/orders/new/", TICKET), follow=True)
    assert f"Order {Order.objects.get().pk}: on the market" in page.text


@pytest.mark.parametrize(
    ("change", "warnings"),
    [
        ({"price": "440"}, []),
        ({"price": "1 234,50"}, ["The limit is outside the static band of 360.00 to 440.00 PLN."]),
        ({"volume": "5000"}, ["The volume is over the cap of 50."]),
    ],
)
def test_the_ticket_warns_of_the_band_and_the_cap_before_it_is_sent(buyer, change, warnings):
    page = browser(buyer).post("/orders/new/", TICKET | change).text

    assert re.findall(r'class="doubt">(.*?\.) ', page) == warnings


def test_a_step_on_an_order_says_which_order_with_polish_decimals(future, buyer):
    order = place(buyer, future, "buy", "399.50", 3)

    with translation.override("pl"):
        client = browser(buyer)
        client.cookies["django_language"] = "pl"
        page = client.get(f"/orders/{order.pk}/change/").text

    assert "kupno 3 × F_TGe24_M-03-27, 399,50 PLN" in page
    assert 'name="price" value="399,50"' in page


def test_a_double_click_enters_one_order_and_a_changed_ticket_is_shown_again(buyer):
    client = browser(buyer)
    confirmed = previewed(client, "/orders/new/", TICKET)
    assert "Nothing has been sent" in client.post("/orders/new/", confirmed | {"volume": 20}).text
    assert client.post("/orders/new/", confirmed).url == client.post("/orders/new/", confirmed).url
    assert Order.objects.get().volume == 10


def test_a_forgotten_price_is_not_an_order_with_no_limit(buyer):
    client = browser(buyer)
    assert "Give a price limit" in client.post("/orders/new/", TICKET | {"price": ""}).text
    said = TICKET | {"price": "", "no_limit": "on"}
    assert "10 with no limit" in client.post("/orders/new/", said).text


def test_a_timed_order_ends_at_a_warsaw_time(buyer):
    client, timed = browser(buyer), TICKET | {"validity": "timed", "until": "13:30"}
    assert "ends later on the day" in client.post("/orders/new/", timed | {"until": "11:59"}).text
    client.post("/orders/new/", previewed(client, "/orders/new/", timed))
    assert Order.objects.get().until == warsaw("2027-01-12 13:30")


def test_a_refused_order_shows_the_range_and_the_paragraph(buyer):
    client, why = browser(buyer), "from 360.00 to 440.00 PLN. [SZO §35.2]"
    confirmed = previewed(client, "/orders/new/", TICKET | {"price": "500"})
    assert why in client.post("/orders/new/", confirmed).text
    assert why in client.get(Order.objects.get().get_absolute_url()).text


def test_a_slow_matcher_gets_a_message_and_the_chair_an_alert(buyer, chair, settings, clock):
    settings.MATCHER_WAIT_SECONDS = 0
    client = browser(buyer)
    page = client.post("/orders/new/", previewed(client, "/orders/new/", TICKET), follow=True)
    assert "waits for its turn" in page.text
    clock.shift(timedelta(seconds=11))
    assert "matching service" in str(navigation.alerts_of(chair)[0].label)
    drain()
    assert navigation.alerts_of(chair) == []


def test_a_broker_manages_an_order_from_its_page(future, buyer):
    order, client = place(buyer, future, "buy", "400.00", 5), browser(buyer)
    url = order.get_absolute_url()
    assert 'value="400.00"' in client.get(url + "change/").text
    steps = {"change": "resting", "suspend": "local", "activate": "resting", "cancel": "cancelled"}
    for step, state in steps.items():
        assert client.post(f"{url}{step}/", {"price": "400.00", "volume": 3}).url == url
        order.refresh_from_db()
        assert (order.state, order.open_volume) == (state, 3)


def test_only_brokers_are_offered_the_ticket_and_the_kill_function(future, buyer):
    place(buyer, future, "buy", "400.00")
    assert "/orders/new/" not in browser(make_user(company=buyer.company)).get("/orders/").text
    assert "/orders/new/" in browser(buyer).get("/orders/?state=live&day=2027-01-12").text
    assert "off the market: 1." in browser(buyer).post("/orders/kill/", follow=True).text


def test_an_order_is_found_by_its_number_or_its_reference(future, buyer):
    wanted, other = (place(buyer, future, "buy", "400.00", reference=each) for each in ("Z/1", ""))
    for words in (wanted.pk, "Z/1"):
        page = browser(buyer).get("/orders/", {"q": words}).text
        assert wanted.get_absolute_url() in page
        assert other.get_absolute_url() not in page


def test_a_members_pages_never_name_the_other_side(future, buyer, seller):
    trade, client = make_trade(future, buyer=buyer, seller=seller), browser(buyer)
    for url in ("/trades/", trade.get_absolute_url(), trade.buy_order.get_absolute_url()):
        page = client.get(url).text
        assert trade.number in page
        assert seller.company.name not in page
        assert trade.sell_order.get_absolute_url() not in page
    assert client.get(trade.sell_order.get_absolute_url()).status_code == 404
    assert browser(make_user()).get(trade.get_absolute_url()).status_code == 404


def test_staff_see_both_sides_and_can_edit_nothing(future, buyer, seller, chair):
    trade, client = make_trade(future, buyer=buyer, seller=seller), browser(chair)
    for model, pk in [
        ("trade", trade.pk),
        *((m, trade.sell_order_id) for m in ("order", "command")),
    ]:
        url = f"/admin/trading/{model}/"
        assert seller.company.name in client.get(url, {"q": seller.company.code}).text
        assert seller.company.name in client.get(f"{url}{pk}/").text
        assert client.post(f"{url}{pk}/").status_code == 405
        assert client.post(f"{url}{pk}/delete/").status_code == 404


def test_the_clearing_house_closes_a_position_from_the_admin(buyer, seller, clearing):
    power = open_instrument("BASE_M-03-27")
    make_trade(power, volume=10, buyer=buyer, seller=seller)
    client, url = browser(clearing), "/admin/trading/order/on-behalf/"
    ticket = TICKET | {"instrument": power.code, "company": seller.company_id, "reason": "Depozyt"}
    page = client.post(url, previewed(client, url, ticket), follow=True)
    assert "on the market" in page.text
    assert Order.objects.get(on_behalf=True).company == seller.company


@pytest.mark.parametrize(
    "url",
    ["/orders/", "/trades/", *(f"/admin/trading/{m}/" for m in ("order", "trade", "command"))],
)
def test_list_pages_have_a_fixed_number_of_queries(
    future, buyer, seller, chair, url, django_assert_max_num_queries
):
    client = browser(chair if "admin" in url else buyer)
    make_trade(future, buyer=buyer, seller=seller)
    with django_assert_max_num_queries(100) as few:
        client.get(url)
    allowed = len(few)
    for _ in range(3):
        send(seller, future, "sell", "400.00")
        send(buyer, future, "buy", "400.00")
    drain()
    with django_assert_max_num_queries(allowed):
        assert client.get(url).status_code == 200
