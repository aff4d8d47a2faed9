"""Cover for allowances, and the schedule under which the demo trades at any hour of any day."""

from datetime import date, time, timedelta
from decimal import Decimal

from core.money import round_to_grosz
from core.venues import Market
from instruments.models import Instrument
from instruments.selectors import reference_price
from tge_site.demo.stage import Demo, scene
from trading.models import ScheduleChange
from trading.services import hours, limits
from trading.tasks import finish_sessions

ALLOWANCES_COVERED = 10_000
# Cash for that many at the top of the static band, wherever the demo's history takes the index.
HEADROOM = Decimal("1.25")


@scene(days_ago=57)
def the_clearing_house_confirms_cover(demo: Demo) -> None:
    price = reference_price(Instrument.objects.get(code=demo.quiet["eua"])) or Decimal(0)
    for letter in "abcd":
        limits.set_limits(
            actor=demo.users["clearing"],
            company=demo.companies[letter],
            market=Market.EUA,
            cash=round_to_grosz(price * ALLOWANCES_COVERED * HEADROOM),
            holdings=ALLOWANCES_COVERED,
        )


@scene(days_ago=2, at="16:00")
def the_board_opens_the_markets_round_the_clock(demo: Demo) -> None:
    for market in Market:
        hours.change_schedule(
            market=market,
            first_day=demo.today - timedelta(days=1),
            last_day=date(demo.today.year + 10, 12, 31),  # RIF allows these hours only for a time.
            days=ScheduleChange.Days.ALL,
            opens=time.min,
            closes=time.min,
            reason="Rynek demonstracyjny ma być dostępny o każdej porze.",
            actor=demo.users["board"],
        )


@scene(minutes_ago=0)
def every_market_is_open(demo: Demo) -> None:
    demo.match()
    finish_sessions()
