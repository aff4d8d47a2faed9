from trading.admin import controls, journal, orders

__all__ = ["controls", "journal", "orders"]
