from trading.admin import algorithms, console, controls, delivery, journal, makers, orders, sessions

__all__ = [
    "algorithms",
    "console",
    "controls",
    "delivery",
    "journal",
    "makers",
    "orders",
    "sessions",
]
