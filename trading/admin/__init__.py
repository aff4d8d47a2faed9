from trading.admin import console, controls, delivery, journal, orders, sessions

__all__ = ["console", "controls", "delivery", "journal", "orders", "sessions"]
