"""What a case needs to know of the session in which its trades were made."""

from datetime import date

from trading.models import MarketState
from trading.selectors.sessions import is_handed_over, trading_ends

__all__ = ["is_handed_over", "is_trading", "trading_ends"]


def is_trading(market: str, day: date) -> bool:
    return MarketState.objects.filter(market=market, day=day, is_open=True).exists()
