from trading.admin import (
    algorithms,
    auctions,
    console,
    controls,
    delivery,
    discretion,
    journal,
    makers,
    orders,
    sessions,
)

__all__ = [
    "algorithms",
    "auctions",
    "console",
    "controls",
    "delivery",
    "discretion",
    "journal",
    "makers",
    "orders",
    "sessions",
]
