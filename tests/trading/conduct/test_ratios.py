from datetime import date
from decimal import Decimal

import pytest

from core.models import Notice
from core.services import resolutions, rulebook
from core.venues import Market
from fees.choices import Fee
from fees.models import Charge
from fees.tasks import charge_events
from tests.helpers import SYSTEM, api, browser, refused, warsaw
from tests.trading.factories import done, make_trade, open_instrument, place
from tests.trading.maker_factories import finish_day
from trading import rules
from trading.matcher import drain
from trading.models import OrderRatio, RatioBreach, Session
from trading.services import conduct, exchange, interventions, orders
from trading.tickets import Ticket


@pytest.fixture
def power(db, clock):
    return open_instrument("BASE_M-03-27")


def counts(broker):
    ratio = broker.company.order_ratios.get()
    return ratio.orders, ratio.executed_orders, ratio.order_volume, ratio.traded_volume


def flood(broker, instrument, count):
    ticket = Ticket(instrument=instrument, side="buy", price=Decimal(30), volume=1, local=True)
    orders.enter_orders([ticket] * count, actor=broker)
    drain(instrument.market)


def test_each_message_has_its_weight(future, seller, buyer, clock):
    order = place(seller, future, "sell", "401.00", 10)  # 1, volume 10
    done(orders.change_order(order, actor=seller, volume=8))  # 2, volume 10 + 8
    done(orders.change_order(order, actor=seller, price=Decimal(400)))  # 2, volume 8 + 8
    for _ in range(2):
        place(buyer, future, "buy", "400.00", 1, validity="fak")  # 1 each: nothing is dropped
    done(orders.suspend_order(order, actor=seller))  # 1, volume 6
    done(orders.activate_order(order, actor=seller))  # 1, volume 6
    done(orders.cancel_order(order, actor=seller))  # 1, volume 6
    place(buyer, future, "buy", "400.00", 3, validity="fok")  # 2, volume 3 + 3
    finish_day(clock, future.market)
    assert (counts(seller), counts(buyer)) == ((8, 1, 62, 2), (4, 2, 8, 2))
    ratio = seller.company.order_ratios.get()
    assert (ratio.by_number, ratio.by_volume, ratio.is_exceeded) == (7, 30, False)


def test_kills_removals_refusals_and_expiry_count_nothing(future, seller, clock):
    place(seller, future, "sell", "401.00", 2)
    interventions.kill(actor=seller)
    removed = place(seller, future, "sell", "401.00", 3)
    interventions.remove_order(removed, actor=SYSTEM, reason="Duplicate")
    with refused("static_band"):
        place(seller, future, "sell", "999.00")
    finish_day(clock, future.market)
    assert counts(seller) == (2, 0, 5, 0)
    assert seller.company.order_ratios.get().by_volume == 4


def test_a_cancelled_trade_is_no_execution(future, seller, clock):
    done(exchange.cancel_trades([make_trade(future, seller=seller)], actor=SYSTEM))
    finish_day(clock, future.market)
    assert counts(seller) == (1, 0, 1, 0)


def test_the_maximum_itself_is_allowed():
    def exceeds(count):
        figures = {"executed_orders": 1000, "order_volume": 1, "traded_volume": 1}
        return OrderRatio(orders=count, max_by_number=500, **figures).is_exceeded

    assert (exceeds(501_000), exceeds(501_001)) == (False, True)


def test_a_day_over_the_maxima_costs_500_once_on_a_venue(power, future, seller, buyer, clock):
    gas = open_instrument("GAS_BASE_M-03-27")
    for count in (500, 2):
        flood(seller, power, count)
    place(seller, gas, "sell", "400.00", 100_002)
    place(seller, future, "sell", "400.00", 100_002, local=True)
    place(buyer, gas, "sell", "400.00", 100_001)
    clock.move_to(warsaw("2027-01-12 18:00"))
    drain(gas.market, future.market)
    finish_day(clock, power.market)
    conduct.measure_ratios(Session.objects.get(market=power.market), actor=SYSTEM)
    for _ in range(2):
        charge_events()
    assert {each.instrument for each in RatioBreach.objects.get().ratios.all()} == {power, gas}
    fee = Charge.objects.get(fee=Fee.ORDER_RATIO)
    assert (fee.company, fee.item, fee.net) == (seller.company, "3.2", 500)
    assert Notice.objects.filter(kind="order_ratio.exceeded", company=seller.company).count() == 2
    exceeded = api(seller).get("/api/v1/order-ratios/?is_exceeded=true").json()["results"]
    assert sorted(row["by_number"] for row in exceeded) == ["0.00", "501.00"]


def test_maxima_change_at_the_new_year_or_on_three_months_notice(
    power, seller, chair, board, clock
):
    def amend(first_day):
        draft = rulebook.draft_amendment(
            parameter=rules.MAX_RATIO_BY_NUMBER.key,
            scope=Market.RTPE,
            value="1",
            first_day=first_day,
            actor=chair,
        )
        resolutions.adopt(draft, actor=board)

    with refused("notice_period"):
        amend(date(2027, 4, 11))
    amend(date(2027, 4, 12))
    flood(seller, power, 3)
    finish_day(clock, power.market)
    assert (OrderRatio.objects.get().max_by_number, RatioBreach.objects.count()) == (500, 0)
    clock.move_to(warsaw("2027-12-31 12:00"))
    amend(date(2028, 1, 1))
    with refused("notice_period"):
        amend(date(2028, 1, 2))


def test_a_member_sees_only_its_own_ratios(power, seller, buyer, chair, clock):
    place(seller, power, "sell", "400.00")
    finish_day(clock, power.market)
    url = OrderRatio.objects.get().get_absolute_url()
    assert [browser(user).get(url).status_code for user in (seller, buyer)] == [200, 404]
    assert power.code in browser(seller).get("/order-ratios/?market=rtpe").text
    assert api(buyer).get("/api/v1/order-ratios/").json()["results"] == []
    listed = "/admin/trading/orderratio/?exceeded="
    assert [power.code in browser(chair).get(listed + x).text for x in ("no", "yes")] == [
        True,
        False,
    ]
