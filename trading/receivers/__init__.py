from trading.receivers import listings, standing

__all__ = ["listings", "standing"]
