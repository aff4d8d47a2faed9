from trading.admin import controls, delivery, journal, orders

__all__ = ["controls", "delivery", "journal", "orders"]
