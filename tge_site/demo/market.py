"""Weeks of trading on every market, today's books, and what waits for the chair."""

from dataclasses import replace
from datetime import time, timedelta
from decimal import Decimal
from itertools import groupby
from random import Random

from django.utils import timezone

from core.calendar import at_warsaw, today
from core.money import round_to_grosz
from core.venues import Market
from instruments.codes import Product
from instruments.delivery import PeriodKind
from tge_site.demo.stage import Demo, Scene, business_scene, scene
from trading.choices import Phase, Side, Trigger, Validity
from trading.models import MarketState, OrderBook
from trading.selectors.console import quoted_books
from trading.services import orders, submissions
from trading.tasks import finish_sessions
from trading.tickets import Ticket

# Each session costs the first start half a second, so these are days on which other scenes trade.
HISTORY = {
    35: (Market.TGE24, Market.EUA),
    28: (Market.RTPE, Market.RTPG, Market.RTPM),
    21: (Market.TGE24, Market.EUA, Market.RTPE),
    14: (Market.EUA, Market.RTPE, Market.RTPM),
    7: (Market.TGE24, Market.EUA),
}
SERIES_TRADED = {Market.TGE24: 2, Market.EUA: 1, Market.RTPE: 3, Market.RTPG: 2, Market.RTPM: 1}
Plan = list[tuple[str, Ticket]]


def _a_session(*markets: Market) -> Scene:
    def members_trade(demo: Demo) -> None:
        dice = Random(today().toordinal())
        demo.match(*markets)
        for market in markets:
            pair = dice.sample("abcd", 2)
            books = _liquid(demo, market, with_quiet=market == Market.EUA)
            _send(demo, [order for book in books for order in _trades(book, pair, dice, count=3)])
        demo.match(*markets)

    return members_trade


def the_close(demo: Demo) -> None:
    demo.match(*MarketState.objects.filter(is_open=True).values_list("market", flat=True))
    finish_sessions()


for days_ago, markets in HISTORY.items():
    business_scene(days_ago=days_ago, at="12:10")(_a_session(*markets))
    business_scene(days_ago=days_ago, at="15:00")(the_close)
# Since yesterday the markets are open round the clock.
scene(days_ago=1, at="12:10")(_a_session(*Market))
scene(days_ago=1, at="15:00")(the_close)


@scene(minutes_ago=50)
def trading_is_under_way(demo: Demo) -> None:
    dice = Random(demo.today.toordinal())
    demo.match()
    books = [book for market in Market for book in _liquid(demo, market)]
    for _round in range(5):
        for book in books:
            book.refresh_from_db(fields=["last_price"])
        _send(demo, [o for book in books for o in _trades(book, dice.sample("abcd", 2), dice)])
        demo.match()
        demo.wait(minutes=7)


@scene(minutes_ago=2)
def the_books_fill(demo: Demo) -> None:
    dice = Random(demo.today.toordinal())
    demo.match()
    books = [book for market in Market for book in _liquid(demo, market, more=2)]
    _send(demo, [order for book in books for order in _ladder(book, dice)])
    price = _price(books[0])
    bid = _ticket(books[0], Side.BUY, price - 4, 3, Validity.DAY)
    special = [
        replace(bid, local=True),
        replace(bid, hedging=True, reference="ZAB-017"),
        replace(bid, price=price + 9, trigger=Trigger.LAST_GE, trigger_price=price + 8),
    ]
    _send(demo, [("a", ticket) for ticket in special])
    demo.match()


@scene(minutes_ago=0)
def a_balancing_waits_for_the_chair(demo: Demo) -> None:
    """Two members meet beyond the dynamic band of a yearly future."""
    demo.match(Market.TGE24)
    years = quoted_books().filter(market=Market.TGE24, instrument__period_kind=PeriodKind.YEAR)
    book = years[0]
    steps = [
        ("a", Side.SELL, "2.0", 4), ("b", Side.BUY, "2.4", 6), ("c", Side.SELL, "2.2", 3),
        ("d", Side.BUY, "2.2", 2), ("c", Side.SELL, "2.8", 5), ("d", Side.BUY, "1.6", 4),
    ]  # fmt: skip
    for letter, side, percent, volume in steps:
        price = round_to_grosz(_price(book) * (1 + Decimal(percent) / 100))
        _send(demo, [(letter, _ticket(book, side, price, volume, Validity.EXPIRY))])
    demo.match(Market.TGE24)
    submissions.request_term(
        instrument=book.instrument,
        term="max_volume",
        value=Decimal(20),
        reason="Klient zabezpiecza całoroczne zużycie jednym zleceniem.",
        actor=demo.users["supervisor_a"],
    )


@scene(days_ago=4, at="09:12")
def a_member_reports_an_outage(demo: Demo) -> None:
    submissions.report_event(
        market=Market.RTPE,
        title="Nieplanowany postój bloku nr 2",
        description="Z powodu nieszczelności kotła niedostępna jest moc 220 MW.",
        starts_at=timezone.now() - timedelta(minutes=25),
        ends_at=at_warsaw(today() + timedelta(days=9), time(22)),
        actor=demo.users["supervisor_b"],
    )


def _liquid(demo: Demo, market: str, *, more: int = 0, with_quiet: bool = False) -> list[OrderBook]:
    """The nearest months that still trade today. Quarters and years are other scenes' stage."""
    books = quoted_books().filter(market=market, phase=Phase.CONTINUOUS, holds={})
    books = books.exclude(instrument__last_trading_day__lte=demo.today).exclude(
        instrument__product=Product.OFFPEAK
    )
    if market != Market.EUA:
        books = books.filter(instrument__period_kind=PeriodKind.MONTH)
    if not with_quiet:
        books = books.exclude(instrument__code__in=demo.quiet.values())
    nearest = books.order_by("instrument__delivery_start", "instrument__product")
    return list(nearest[: SERIES_TRADED[Market(market)] + more])


def _price(book: OrderBook) -> Decimal:
    return book.last_price or book.reference_price or Decimal(100)


def _ticket(book: OrderBook, side: str, price: Decimal, volume: int, validity: str) -> Ticket:
    lots = 200 if book.market == Market.EUA else 1
    return Ticket(
        instrument=book.instrument, side=side, price=price, volume=volume * lots, validity=validity
    )


def _trades(book: OrderBook, pair: list[str], dice: Random, count: int = 1) -> Plan:
    """Equal orders at one price, so that nothing is left in the book."""
    plan: Plan = []
    for _trade in range(count):
        price = round_to_grosz(_price(book) * (1 + Decimal(dice.randint(-60, 60)) / 10_000))
        volume = dice.randint(1, 8)
        for letter, side in zip(pair, dice.sample(list(Side), 2), strict=True):
            plan.append((letter, _ticket(book, side, price, volume, Validity.DAY)))
    return plan


def _ladder(book: OrderBook, dice: Random) -> Plan:
    plan: Plan = []
    for side, direction in ((Side.BUY, -1), (Side.SELL, 1)):
        for level in (1, 2, 2, 3, 4, 5):
            price = round_to_grosz(_price(book) * (1 + direction * level * Decimal("0.0012")))
            ticket = _ticket(book, side, price, dice.randint(1, 4 * level), Validity.EXPIRY)
            plan.append((dice.choice("abcd"), ticket))
    return sorted(plan, key=lambda order: order[0])


def _send(demo: Demo, plan: Plan) -> None:
    for letter, own in groupby(plan, key=lambda order: order[0]):
        tickets = [ticket for _letter, ticket in own]
        orders.enter_orders(tickets, actor=demo.users[f"supervisor_{letter}"])
