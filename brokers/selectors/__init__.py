from brokers.selectors.authority import (
    contact_persons,
    has_access,
    is_supervising_broker,
    supervising_brokers,
    trading_authority,
)

__all__ = [
    "contact_persons",
    "has_access",
    "is_supervising_broker",
    "supervising_brokers",
    "trading_authority",
]
