from trading.receivers import listings, obligations, sessions, standing

__all__ = ["listings", "obligations", "sessions", "standing"]
