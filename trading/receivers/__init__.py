from trading.receivers import listings, obligations, standing

__all__ = ["listings", "obligations", "standing"]
