from trading.receivers import conduct, listings, obligations, sessions, standing

__all__ = ["conduct", "listings", "obligations", "sessions", "standing"]
