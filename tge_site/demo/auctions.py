"""Auctions of a power year in every state, and a gas season that falls under discretion."""

from datetime import date, time, timedelta
from decimal import Decimal

from core.calendar import WARSAW, at_warsaw, business_days, today
from core.money import round_to_grosz
from core.venues import Market
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from instruments.selectors import reference_prices
from tge_site.demo.stage import Demo, business_scene, scene
from trading.models import Auction, DiscretionSwitch
from trading.models.auctions import SCHEDULED
from trading.selectors.discretion import averages, caps_on
from trading.services import (
    auction_decisions,
    auction_requests,
    auctions,
    discretion,
    discretion_references,
    orders,
)
from trading.tasks import follow_up_auctions

HELD_DAYS_AGO = 21
LAST_MINUTE = time(23, 59)
GAS_SEASONS = (Product.GAS, PeriodKind.SEASON, None)
# Each bid's member, its distance from the offeror's limit in per cent, and its volume.
BIDS = {
    "sell": [("b", "0.6", 15), ("c", "0.3", 20), ("a", "0.1", 15), ("c", "-0.4", 10)],
    "buy": [("a", "0.8", 10), ("c", "1.5", 20)],
}


def _price(series: Instrument, percent: str = "0") -> Decimal:
    reference = reference_prices([series.pk], today())[series.pk] or Decimal(100)
    return round_to_grosz(reference * (1 + Decimal(percent) / 100))


def _request(demo: Demo, login: str, side: str, volume: int, day: date, **more: object) -> Auction:
    years = Instrument.objects.filter(product=Product.BASE, period_kind=PeriodKind.YEAR)
    series = years.tradable_on(today()).quoted_on(day).latest("delivery_start")
    return auction_requests.request_auction(
        actor=demo.users[login],
        instrument=series,
        side=side,
        volume=volume,
        price=_price(series),
        day=day,
        **more,  # type: ignore[arg-type]
    )


@scene(days_ago=34, at="09:20")
def members_ask_for_auctions(demo: Demo) -> None:
    board = demo.users["board"]
    day = business_days().on_or_after(demo.today - timedelta(days=HELD_DAYS_AGO))
    auction_decisions.accept(_request(demo, "supervisor_d", "sell", 40, day), actor=board)
    auction_decisions.accept(_request(demo, "supervisor_b", "buy", 30, day), actor=board)
    auction_decisions.refuse(
        _request(demo, "supervisor_c", "sell", 3, day),
        ground=Auction.Ground.CONDITIONS,
        reason="Tak mały wolumen można sprzedać w notowaniach ciągłych.",
        actor=board,
    )
    auction_requests.withdraw(
        _request(demo, "supervisor_c", "buy", 25, day),
        reason="Odbiorca zrezygnował z umowy, którą aukcja miała zabezpieczyć.",
        actor=demo.users["supervisor_c"],
    )


def members_bid(demo: Demo) -> None:
    due = Auction.objects.filter(state__in=SCHEDULED, day=today())
    for auction in due:
        for letter, percent, volume in BIDS[auction.side] if auction.takes_bids else ():
            price = round_to_grosz(auction.limit_price * (1 + Decimal(percent) / 100))
            auctions.bid(
                auction, price=price, volume=volume, actor=demo.users[f"supervisor_{letter}"]
            )
    if due:
        follow_up_auctions()
        demo.match(Market.RTPE)


for at in ("10:05", "10:35", "11:01"):
    business_scene(days_ago=HELD_DAYS_AGO, at=at)(members_bid)


@scene(days_ago=1, at="09:40")
def one_auction_is_announced_and_one_waits(demo: Demo) -> None:
    day = business_days().shift(demo.today, 7)
    sale = _request(demo, "supervisor_b", "sell", 50, day)
    auction_decisions.accept(sale, actor=demo.users["board"])
    _request(demo, "supervisor_c", "buy", 20, day)


@scene(minutes_ago=190)
def the_clearing_house_closes_out_a_position(demo: Demo) -> None:
    """Its bidding is under way when the demo starts, unless the day is all but over."""
    start = max(demo.now - timedelta(minutes=5), at_warsaw(demo.today))
    opens = start.astimezone(WARSAW).time().replace(second=0, microsecond=0)
    auction = _request(
        demo, "clearing", "buy", 25, demo.today, company=demo.companies["d"], start=opens
    )
    auction_decisions.accept(auction, closes=LAST_MINUTE, actor=demo.users["board"])


scene(minutes_ago=1)(members_bid)


@scene(days_ago=18, at="16:00")
def gas_seasons_come_under_discretion(demo: Demo) -> None:
    year, board = today().year - 1, demo.users["board"]
    has_traded = "trade_size" in averages(GAS_SEASONS, date(year, 1, 1), date(year, 12, 31))
    first = discretion_references.establish(
        product=Product.GAS,
        period_kind=PeriodKind.SEASON,
        trade_size=None if has_traded else Decimal(10),
        actor=board,
    )
    discretion_references.change_in_emergency(
        first,
        traded=Decimal(6),
        unfilled_buys=Decimal(20),
        unfilled_sells=Decimal(25),
        reason="Progi bliskie zera ograniczałyby zlecenia po każdych dwóch sesjach bez obrotu.",
        actor=board,
    )


def a_gas_season_trades(demo: Demo) -> None:
    """Thinly and behind large orders, until the cap brings smaller ones."""
    if today() not in business_days():
        return
    demo.match(Market.RTPG)
    seasons = Instrument.objects.filter(product=Product.GAS, period_kind=PeriodKind.SEASON)
    age = (demo.today - today()).days
    for series in seasons.tradable_on(today()).filter(book__phase="continuous"):
        cap = caps_on([series], today()).get(series.pk)
        traded, left = (min(cap, 7 + age % 3), cap) if cap else (1 + age % 4, 20 + age)
        for letter, side, percent, volume in [
            ("b", "sell", "0", traded),
            ("c", "buy", "0", traded),
            ("c", "buy", "-2", left),
            ("b", "sell", "2", left // 2),
        ]:
            orders.enter_order(
                actor=demo.users[f"supervisor_{letter}"], instrument=series, side=side,
                price=_price(series, percent), volume=volume,
            )  # fmt: skip
    demo.match(Market.RTPG)


for days_ago in (13, 12, 11, 10, 9, 8, 6, 5, 4, 3):
    scene(days_ago=days_ago, at="11:20")(a_gas_season_trades)


@scene(days_ago=7, at="07:30")
def the_chair_caps_the_orders(demo: Demo) -> None:
    demo.match(Market.RTPG)
    proposed = DiscretionSwitch.objects.filter(state=DiscretionSwitch.State.PROPOSED)
    for switch in proposed.filter(instrument__market=Market.RTPG):
        discretion.decide(switch, actor=demo.users["chair"])
