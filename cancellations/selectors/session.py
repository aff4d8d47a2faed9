"""What a case needs to know of the session in which its trades were made."""

from datetime import date, datetime

from core.calendar import at_warsaw, end_of_day
from trading.models import Command, MarketState


def is_trading(market: str, day: date) -> bool:
    return MarketState.objects.filter(market=market, day=day, is_open=True).exists()


def trading_ends(market: str, day: date) -> datetime | None:
    if is_trading(market, day):
        return None
    closes = Command.objects.filter(market=market, kind="close", state="applied")
    last = closes.filter(effective_at__range=(at_warsaw(day), end_of_day(day))).first()
    return last.effective_at if last else None


def is_handed_over(market: str, day: date) -> bool:
    return False
