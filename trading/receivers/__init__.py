from trading.receivers import auctions, conduct, listings, obligations, sessions, standing

__all__ = ["auctions", "conduct", "listings", "obligations", "sessions", "standing"]
