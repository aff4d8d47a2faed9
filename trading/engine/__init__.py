"""The matching rules in plain Python, with no Django, clock, I/O or randomness of their own.

`apply(market, command, at)` changes a `Market` and returns what happened as events. The same
commands at the same times always give the same events. Prices and values are integer grosz.
"""

from trading.engine.book import Book
from trading.engine.dispatch import apply
from trading.engine.market import Market

__all__ = ["Book", "Market", "apply"]
