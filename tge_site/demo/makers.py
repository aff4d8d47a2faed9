"""A market maker in gas, the members' algorithms, and a day over the order-to-trade ratio."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.utils import timezone

from core.calendar import today
from core.venues import Market
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from tge_site.demo.stage import Demo, scene
from trading.choices import Side, Validity
from trading.models import Algorithm, MakerAgreement, OrderBook, Session
from trading.selectors.sessions import plan_for
from trading.services import algorithms, conformance, makers, orders
from trading.tasks import finish_sessions
from trading.tickets import Ticket

MARKET = Market.RTPG
QUOTER, LOOPER = "KWOT-GAZ", "SNAJPER-2"
HALF_SPREAD = Decimal("1.50")


@scene(days_ago=20)
def members_register_their_algorithms(demo: Demo) -> None:
    officer = demo.users["officer"]
    test = conformance.request_test(actor=demo.users["supervisor_c"], software="Mostek 4.2")
    conformance.schedule(
        test,
        actor=officer,
        scheduled_for=timezone.now() + timedelta(minutes=1),
        instructions="Składanie, zmiana i anulowanie zleceń oraz funkcja „kasuj”.",
    )
    demo.wait(minutes=2)
    findings = "Wszystkie scenariusze wykonano poprawnie."
    conformance.record_result(
        test, actor=officer, software=test.software, has_passed=True, findings=findings
    )
    conformance.decide(test, actor=demo.users["board"], allow=True)
    for member, code, purpose in [
        ("c", QUOTER, "Utrzymuje dwustronne kwotowania wokół kursu odniesienia."),
        ("d", LOOPER, "Szuka okazji zleceniami typu Fill and Kill."),
    ]:
        algorithms.register(_notify(demo, member, code, purpose), actor=officer)


@scene(days_ago=8, at="15:00")
def a_member_becomes_a_market_maker(demo: Demo) -> None:
    agreement = makers.conclude(_propose(demo, "c", MARKET), actor=demo.users["board"])
    makers.confirm_accounts(agreement, actor=demo.users["clearing"], accounts="AN-RTPG-0003")


@scene(days_ago=7, at="08:30")
@scene(days_ago=6, at="08:30")
@scene(days_ago=5, at="08:30")
@scene(days_ago=4, at="08:30")
@scene(days_ago=3, at="08:30")
@scene(days_ago=1, at="01:00")
def the_market_maker_quotes(demo: Demo) -> None:
    """In its first session it earns a discount, and in its second it falls short."""
    if plan_for(MARKET, today()) is None:
        return
    demo.match(MARKET)
    maker, agreement = demo.users["supervisor_c"], _agreement(demo)
    [series] = agreement.instruments
    middle = OrderBook.objects.get(instrument=series).reference_price
    assert middle
    quotes = agreement.company.orders.live().filter(market_maker=True)
    sessions = Session.objects.filter(market=MARKET, opened_at__gt=agreement.concluded_at).count()
    prices = {Side.BUY: middle - HALF_SPREAD, Side.SELL: middle + HALF_SPREAD}
    for quote in quotes:
        orders.cancel_order(quote, actor=maker)
    for side, price in prices.items():
        orders.enter_order(
            actor=maker,
            instrument=series,
            side=side,
            price=price,
            volume=3 if (sessions, side) == (2, Side.SELL) else 10,
            validity=Validity.EXPIRY,
            market_maker=True,
            algorithm=QUOTER,
        )
    if not agreement.company.sales.filter(sell_order__market_maker=True).exists():
        taker = demo.users["supervisor_d"]
        bid: dict[str, Any] = {
            "instrument": series,
            "side": Side.BUY,
            "validity": Validity.FAK,
            "algorithm": LOOPER,
        }
        orders.enter_order(actor=taker, price=prices[Side.SELL], volume=2, **bid)
        orders.enter_orders([Ticket(price=middle, volume=1, **bid)] * 260, actor=taker)
    demo.match(MARKET)


@scene(days_ago=3, at="17:00")
def the_sessions_are_measured(demo: Demo) -> None:
    demo.match(MARKET)
    finish_sessions()


@scene(days_ago=1, at="11:00")
def leave_makers_and_algorithms_waiting(demo: Demo) -> None:
    _propose(demo, "b", Market.RTPE)
    makers.conclude(_propose(demo, "c", Market.TGE24), actor=demo.users["board"])
    _notify(demo, "a", "TWAP-1", "Dzieli duże zlecenie na równe części w czasie.")
    conformance.request_test(actor=demo.users["supervisor_b"], software="Dyspozytor 1.0")


def _agreement(demo: Demo) -> MakerAgreement:
    return demo.companies["c"].maker_agreements.get(market=MARKET)


def _propose(demo: Demo, member: str, market: Market) -> MakerAgreement:
    tradable = Instrument.objects.tradable_on(today()).filter(market=market)
    distant = tradable.filter(period_kind__in=[PeriodKind.SEASON, PeriodKind.YEAR])
    return makers.propose(
        actor=demo.users[f"supervisor_{member}"],
        instruments=[distant.latest("last_trading_day", "pk")],
        min_volume=5,
        max_spread=Decimal("4.00"),
        required_percent=60,
        has_no_close_links=True,
    )


def _notify(demo: Demo, member: str, code: str, purpose: str) -> Algorithm:
    supervisor = demo.users[f"supervisor_{member}"]
    return algorithms.notify(
        actor=supervisor,
        code=code,
        purpose=purpose,
        markets=[Market.RTPE, Market.RTPG],
        supervisor=supervisor,
        version="1.0",
        tested_on=today() - timedelta(days=3),
        tests="Odtworzono pięć sesji z plików zleceń, w tym zerwanie połączenia i równoważenie.",
        is_tested=True,
    )
