import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.helpers import SYSTEM, browser, make_user
from tests.trading.factories import done, make_trade, place
from trading.forms.orders import ConfirmedOrderForm
from trading.models import Order
from trading.services import exchange


def live(client, future, seen=""):
    return client.get(f"/screen/live/tge24/{future.book.pk}/", {"seen": seen})


def test_the_ticket_offers_every_option_and_shows_the_value_before_sending(future, buyer):
    client, url = browser(buyer), f"/screen/?instrument={future.code}"
    page = client.get(url).text
    assert all(f'name="{name}"' in page for name in ConfirmedOrderForm.base_fields.keys() - {"key"})
    order = {"instrument": future.code, "side": "buy", "volume": 2, "price": "401,00"}
    preview = client.post(url, order).context["form"]
    assert "595" in str(preview.preview.summary)
    assert not Order.objects.exists()
    assert client.post(url, order | {"key": preview.next_key}).url == url
    assert Order.objects.get().state == "resting"
    assert f'href="/orders/{Order.objects.get().pk}/">Open the order' in client.get(url).text


def test_a_screen_gets_nothing_until_the_market_moves(future, buyer, seller):
    client = browser(buyer)
    version = live(client, future)["Screen-Version"]
    with CaptureQueriesContext(connection) as queries:
        assert live(client, future, version).status_code == 204
    assert len([each for each in queries if "trading_" in each["sql"]]) == 1
    theirs = place(seller, future, "sell", "403.21", 7)
    parts = live(client, future, version).text
    assert 'data-price="403.21"' in parts
    assert f"/orders/{theirs.pk}/" not in parts


def test_a_screen_gets_only_the_parts_that_have_changed(future, buyer, seller):
    client, version = browser(buyer), ""

    def changed():
        nonlocal version
        reply = live(client, future, version)
        version = reply["Screen-Version"]
        return set(re.findall(r'<div id="screen-(\w+)"', reply.text))

    everything = changed()
    assert everything == {"list", "quote", "depth", "prices", "own"}
    place(buyer, future, "buy", "399.00", 2)
    assert changed() == everything - {"prices"}
    place(seller, future, "sell", "405.00")
    assert changed() == everything - {"prices", "own"}
    trade = place(seller, future, "sell", "399.00").sales.get()
    assert changed() == everything
    done(exchange.cancel_trades([trade], actor=SYSTEM))
    assert changed() == everything
    version = str(int(version) + 100)
    assert changed() == everything


def test_the_screen_shows_own_trades_and_never_the_other_side(future, buyer, seller):
    trade = make_trade(future, buyer=buyer, seller=seller)
    parts = live(browser(buyer), future).text
    assert trade.get_absolute_url() in parts
    assert seller.company.name not in parts


def test_a_broker_cancels_only_its_own_order_from_the_screen(future, buyer, seller):
    order = place(buyer, future, "buy", "399.00")
    assert browser(seller).post(f"/screen/cancel/{order.pk}/").status_code == 404
    assert browser(buyer).post(f"/screen/cancel/{order.pk}/").url.startswith("/screen/")
    assert Order.objects.get().state == "cancelled"


def test_a_viewer_has_no_ticket_and_an_outsider_no_book(future, buyer):
    page = browser(make_user(company=buyer.company)).get("/screen/").text
    assert future.code in page
    assert 'id="ticket"' not in page
    outsider = browser(make_user())
    assert future.code not in outsider.get("/screen/").text
    assert live(outsider, future).status_code == 404


def test_a_member_lands_on_the_best_prices_of_its_market(future, buyer, seller):
    place(seller, future, "sell", "403.21")

    page = browser(buyer).get("/").text

    assert f'href="/screen/?instrument={future.code}"' in page
    assert "403.21" in page
    assert "403.21" not in browser(make_user()).get("/").text
