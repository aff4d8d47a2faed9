"""The matching service: takes commands from the journal, and stores what the engine does."""

from trading.matcher.worker import MarketWorker, drain

__all__ = ["MarketWorker", "drain"]
