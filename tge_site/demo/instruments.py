"""Standards and series on every market, their prices, and a few of them stopped. All invented."""

import math
import random
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from decimal import Decimal

from django.utils import timezone

from core.calendar import at_warsaw, business_days, today
from core.money import round_to_grosz
from core.tables import write_csv
from core.venues import Market
from instruments import selectors, tasks
from instruments.codes import Product
from instruments.delivery import HOUR, PeriodKind
from instruments.grounds import Ground
from instruments.models import DailyResult, Instrument, Standard
from instruments.services import listing, prices, results_import, standards, suspensions, tge24
from tge_site.demo.stage import Demo, scene

ALLOWANCE = "C_EUA-20"
TRADING_SINCE = timedelta(days=100)
CALENDAR_AHEAD = timedelta(days=60)

# Each product's typical price, and how many of its series trade at once.
_PRODUCTS = {
    Product.TGE24: (420, {"month": 6, "quarter": 2, "year": 2}),
    Product.BASE: (430, {"week": 2, "month": 6, "quarter": 2, "year": 2}),
    Product.PEAK: (490, {"month": 2, "quarter": 1, "year": 1}),
    Product.OFFPEAK: (380, {"year": 3}),
    Product.GAS: (160, {"month": 2, "quarter": 1, "season": 1, "year": 1}),
    Product.CERTIFICATES: (30, {"month": 2}),
    Product.ALLOWANCES: (300, {}),
}


@scene(days_ago=118)
def list_series(demo: Demo) -> None:
    chair = demo.users["chair"]
    for product, (_price, ahead) in _PRODUCTS.items():
        demo.adopt(standards.draft_standard(product=product, series_ahead=ahead, actor=chair))
        draft = listing.draft_calendar(
            Standard.objects.get(product=product),
            first_day=demo.today - TRADING_SINCE,
            last_day=demo.today + CALENDAR_AHEAD,
            code=ALLOWANCE if product == Product.ALLOWANCES else "",
            actor=chair,
        )
        demo.adopt(draft)
    for series in Instrument.objects.live():
        prices.announce_reference_price(series, price=_first_price(series), actor=chair)

    # The furthest months, so that they go on trading for as long as the demo is kept.
    months = Instrument.objects.quoted_on(demo.today).filter(period_kind=PeriodKind.MONTH)
    demo.quiet |= {
        "futures": months.filter(product=Product.TGE24).latest("delivery_start").code,
        "power": months.filter(product=Product.BASE).latest("delivery_start").code,
        "eua": ALLOWANCE,
    }


def _first_price(series: Instrument) -> Decimal:
    """Energy is dearer in winter."""
    typical = _PRODUCTS[Product(series.product)][0]
    period = series.contract.period
    if period is None or period.kind == PeriodKind.YEAR:
        return Decimal(typical)
    season = math.cos((period.first_day.month - 1) * math.pi / 6)
    return Decimal(round(typical * (1 + 0.08 * season)))


@scene(days_ago=117)
def load_earlier_results(demo: Demo) -> None:
    """The month before the listing, as another venue might have published it."""
    chance, calendar = random.Random(7), business_days()
    days = [calendar.shift(today(), -back) for back in range(3, 23)]
    years = Instrument.objects.filter(market=Market.RTPE, period_kind=PeriodKind.YEAR)
    rows = [
        (day, series.code, _first_price(series) + Decimal(chance.randint(-600, 600)) / 100)
        for series in years
        for day in days
    ]
    content = write_csv(["date", "instrument", "settlement_price"], rows)
    results_import.import_results(content, actor=demo.users["chair"])


@scene(days_ago=3, at="16:00")
def override_a_settlement_price(demo: Demo) -> None:
    result = DailyResult.objects.filter(instrument__product=Product.OFFPEAK).latest("day", "pk")
    prices.override_settlement_price(
        result,
        price=_first_price(result.instrument) + Decimal("7.50"),
        reasons="Przy braku transakcji kurs odbiegł od kursów kontraktów pasmowych i szczytowych.",
        actor=demo.users["board"],
    )


@scene(days_ago=46, at="00:05")
@scene(minutes_ago=30)
def let_series_expire(demo: Demo) -> None:
    tasks.expire_series()


@scene(days_ago=9, at="15:00")
def suspend_for_the_clearing_house(demo: Demo) -> None:
    chair = demo.users["chair"]
    futures = Instrument.objects.tradable_on(today()).filter(product=Product.TGE24)
    suspension = suspensions.suspend(
        futures.latest("delivery_start"),
        ground=Ground.CLEARING_HOUSE,
        reason="Izba wezwała do uzupełnienia depozytów zabezpieczających.",
        actor=chair,
    )
    suspensions.release(suspension, reason="Depozyty wpłynęły.", actor=demo.users["clearing"])
    suspensions.resume(suspension, reason="Izba potwierdziła wpłatę depozytów.", actor=chair)


@scene(days_ago=2, at="15:00")
def stop_two_series(demo: Demo) -> None:
    board = demo.users["board"]
    suspensions.remove(
        selectors.idle_instruments().filter(product=Product.OFFPEAK).latest("delivery_start"),
        ground=Ground.NO_TRADES,
        reason="Od początku notowań nie zawarto żadnej transakcji.",
        actor=board,
    )
    suspensions.suspend(
        Instrument.objects.tradable_on(today()).filter(product=Product.OFFPEAK).latest("code"),
        ground=Ground.SAFETY,
        reason="Trwa wyjaśnianie rozbieżności w kalendarzu dostaw.",
        until=timezone.now() + timedelta(days=14),
        actor=board,
    )


@scene(days_ago=1, at="15:00")
def load_hourly_prices(demo: Demo) -> None:
    content = write_csv(["date", "fixing_i_price"], _hourly_prices(demo))
    tge24.import_hourly_prices(content, actor=demo.users["chair"])


def _hourly_prices(demo: Demo) -> Iterator[tuple[datetime, Decimal]]:
    """Up to the end of today, less one hour, so that one day is incomplete."""
    chance = random.Random(24)
    start, end = at_warsaw(demo.today - TRADING_SINCE), at_warsaw(demo.today + timedelta(days=1))
    missing = at_warsaw(demo.today - timedelta(days=2), time(13))
    for count in range((end - start) // HOUR):
        hour = start + count * HOUR
        daily = 90 * math.cos((hour.hour - 16) * math.pi / 12)
        weekend = 60 if hour.weekday() > 4 else 0
        if hour != missing:
            yield hour, round_to_grosz(Decimal(440 + daily - weekend + chance.gauss(0, 40)))


@scene(days_ago=1, at="15:30")
def draft_the_next_calendar(demo: Demo) -> None:
    first_day = demo.today + CALENDAR_AHEAD + timedelta(days=1)
    listing.draft_calendar(
        Standard.objects.get(product=Product.TGE24),
        first_day=first_day,
        last_day=first_day + timedelta(days=180),
        actor=demo.users["chair"],
    )
