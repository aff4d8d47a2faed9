"""A reported case, a dismissed one, an open one, and an alert that waits for the chair."""

from decimal import Decimal

from django.db.models import QuerySet

from core.calendar import today
from core.money import round_to_grosz
from core.venues import Market
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from oversight.models import Alert
from oversight.services import surveillance_cases as cases
from oversight.services.surveillance_alerts import scan
from oversight.tasks.surveillance import check_ratios
from tge_site.demo.delivery import last_price, trade
from tge_site.demo.stage import SYSTEM, Demo, business_scene, scene
from trading.models import Order, Session
from trading.services import orders


@business_scene(days_ago=21, at="13:05")
def a_member_pushes_the_price_up(demo: Demo) -> None:
    series = _series(demo)
    price = last_price(series)
    for buyer, seller, change in (("a", "b", "0"), ("d", "b", "-0.20"), ("a", "d", "0.15")):
        _trade(demo, series, buyer, seller, price + Decimal(change), 3)
    _bait(demo, series, "c", price + Decimal("0.60"))
    demo.wait(minutes=27)
    _trade(demo, series, "c", "d", round_to_grosz(price * Decimal("1.02")), 12)


@business_scene(days_ago=21, at="15:10")
def the_chair_reports_it(demo: Demo) -> None:
    chair, case = demo.users["chair"], None
    for alert in _alerts(demo).filter(member=demo.companies["c"]):
        case = cases.open_case(alert, case=case, actor=chair)
    assert case is not None
    cases.add_note(case, text="Członek ma długą pozycję w tej serii.", actor=chair)
    reason = (
        "Członek wystawił duże zlecenie kupna i wycofał je tuż po własnej sprzedaży, a przed "
        "zamknięciem sesji kupił po cenie, która podniosła dzienny kurs rozliczeniowy."
    )
    cases.report(case, reason=reason, actor=chair)


@business_scene(days_ago=14, at="09:30")
def a_self_trade_is_explained(demo: Demo) -> None:
    series = _series(demo)
    _trade(demo, series, "b", "b", last_price(series), 1)
    reason = "Jednorazowe zetknięcie zleceń dwóch maklerów, na jeden kontrakt i bez wpływu na kurs."
    cases.dismiss_alert(_alerts(demo).get(), reason=reason, actor=demo.users["chair"])


@scene(days_ago=1, at="10:30")
def two_alerts_are_still_open(demo: Demo) -> None:
    series = _series(demo)
    price = last_price(series)
    for buyer, seller, change in (("b", "d", 0), ("d", "b", 5), ("b", "d", 20), ("d", "b", 15)):
        _trade(demo, series, buyer, seller, price + Decimal(change) / 100, 4)
    cases.open_case(_alerts(demo).get(), actor=demo.users["chair"])
    _bait(demo, series, "c", price + Decimal("0.50"))
    _alerts(demo)


@scene(minutes_ago=0)
def breaches_of_the_ratios_become_alerts(demo: Demo) -> None:
    check_ratios()


def _series(demo: Demo) -> Instrument:
    """The nearest base-load quarter, in which nobody else in the story trades."""
    demo.match(Market.RTPE)
    listed = Instrument.objects.tradable_on(today())
    return listed.filter(product=Product.BASE, period_kind=PeriodKind.QUARTER).earliest(
        "delivery_start"
    )


def _trade(
    demo: Demo, series: Instrument, buyer: str, seller: str, price: Decimal, volume: int
) -> None:
    trade(demo, series, buyer, seller, price, volume)
    demo.match(series.market)
    demo.wait(minutes=6)


def _bait(demo: Demo, series: Instrument, member: str, price: Decimal) -> None:
    broker, limit = demo.users[f"supervisor_{member}"], price - Decimal("0.30")
    bid = orders.enter_order(actor=broker, instrument=series, side="buy", price=limit, volume=60)
    demo.wait(minutes=2)
    trade(demo, series, "a", member, price, 2)
    demo.match(series.market)
    demo.wait(seconds=4)
    orders.cancel_order(Order.objects.get(pk=bid.pk), actor=broker)
    demo.match(series.market)


def _alerts(demo: Demo) -> QuerySet[Alert]:
    series = _series(demo)
    scan(Session.objects.get(market=series.market, day=today()), actor=SYSTEM)
    return Alert.objects.filter(instrument=series, day=today(), case=None).order_by("id")
