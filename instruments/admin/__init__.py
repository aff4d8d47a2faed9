from instruments.admin import listing, prices, series

__all__ = ["listing", "prices", "series"]
