"""Between the engine's integers and the decimals that people read."""

from decimal import Decimal
from typing import overload

TICK = Decimal("0.01")
MAX_PRICE = Decimal("999999.99")
MAX_VOLUME = 100_000_000


@overload
def hundredths(value: Decimal) -> int: ...
@overload
def hundredths(value: None) -> None: ...
def hundredths(value: Decimal | None) -> int | None:
    """Złoty as grosz, or a percentage as basis points. Anything finer is cut off."""
    return None if value is None else int(value * 100)


@overload
def decimal(value: int) -> Decimal: ...
@overload
def decimal(value: None) -> None: ...
def decimal(value: int | None) -> Decimal | None:
    """Grosz as złoty, or basis points as a percentage, always with two places."""
    return None if value is None else Decimal(value).scaleb(-2)


def decimal_text(value: int | None) -> str | None:
    return None if value is None else str(decimal(value))
