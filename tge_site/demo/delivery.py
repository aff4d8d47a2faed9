"""Power and gas that are being delivered now, through own and lent units and codes."""

from datetime import timedelta
from decimal import Decimal

from core.calendar import today
from core.models import Resolution
from core.venues import Market
from instruments.codes import Product, contract_for
from instruments.delivery import Period, PeriodKind
from instruments.models import Instrument
from membership.models import DeliveryCode
from membership.services import delivery as codes
from tge_site.demo.members import scan
from tge_site.demo.stage import SYSTEM, Demo, business_scene, scene
from trading.models import OrderBook
from trading.services import delivery, orders

TRADES = [
    (Product.BASE, "b", "c", 12),
    (Product.BASE, "d", "c", 5),
    (Product.PEAK, "a", "b", 8),
    (Product.GAS, "c", "b", 20),
]


@scene(days_ago=70)
def members_borrow_a_unit_and_a_code(demo: Demo) -> None:
    lender = demo.companies["a"]
    unit = lender.delivery_codes.get(market=Market.RTPE).code
    for entry in (
        _file(demo, "d", Market.RTPE, unit, lender.name),
        _file(demo, "foreign", Market.RTPG, "ZUP-DEMO-90", "Gazociągi Zmyślone sp. z o.o."),
    ):
        codes.accept(entry, first_day=entry.wanted_from, actor=demo.users["officer"])
        demo.adopt(Resolution.objects.about(entry).get())


@scene(days_ago=52)
def the_board_withdraws_a_consent(demo: Demo) -> None:
    codes.revoke(
        DeliveryCode.objects.get(code="ZUP-DEMO-90"),
        last_day=today() + timedelta(days=2),
        reason="Podmiot udostępniający wypowiedział umowę o udostępnienie kodu.",
        actor=demo.users["board"],
    )


@business_scene(days_ago=50, at="10:40")
def members_trade_the_month_now_in_delivery(demo: Demo) -> None:
    demo.match(Market.RTPE, Market.RTPG)
    days = [demo.today + timedelta(days=offset) for offset in (-1, 0, 1)]
    for month in dict.fromkeys(Period.containing(PeriodKind.MONTH, day) for day in days):
        for product, buyer, seller, volume in TRADES:
            series = Instrument.objects.get(code=contract_for(product, month).code)
            trade(demo, series, buyer, seller, last_price(series), volume)
    demo.match(Market.RTPE, Market.RTPG)


@scene(days_ago=1, at="14:20")
def todays_schedules_go_to_the_grid_operators(demo: Demo) -> None:
    for market in (Market.RTPE, Market.RTPG):
        schedule = delivery.issue(market=market, day=demo.today, actor=SYSTEM)
        reference = f"DEMO/{market.upper()}/{demo.today:%Y%m%d}"
        delivery.record_sending(schedule, reference=reference, actor=demo.users["chair"])


@scene(minutes_ago=25)
def a_schedule_and_a_request_wait(demo: Demo) -> None:
    tomorrow = demo.today + timedelta(days=1)
    delivery.issue(market=Market.RTPE, day=tomorrow, actor=demo.users["chair"])
    _file(demo, "b", Market.RTPG, "ZUP-DEMO-91", "Magazyny Gazu Wymyślone S.A.")


def last_price(series: Instrument) -> Decimal:
    book = OrderBook.objects.get(instrument=series)
    return book.last_price or book.reference_price or Decimal(100)


def trade(
    demo: Demo, series: Instrument, buyer: str, seller: str, price: Decimal, volume: int
) -> None:
    """The seller rests and the buyer comes in."""
    for letter, side in ((seller, "sell"), (buyer, "buy")):
        broker = demo.users[f"supervisor_{letter}"]
        orders.enter_order(actor=broker, instrument=series, side=side, price=price, volume=volume)


def _file(demo: Demo, member: str, market: Market, code: str, lender: str) -> DeliveryCode:
    return codes.file(
        market=market,
        code=code,
        wanted_from=today() + timedelta(days=7),
        lender=lender,
        statement=scan(),
        actor=demo.users[f"supervisor_{member}"],
    )
