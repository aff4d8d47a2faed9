from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Limits:
    """What the clearing house allows one member on one market; values are in grosz.

    Where cover is needed, unset cash or holdings count as none. Unset exposure and daily limits
    do not apply.
    """

    cash: int | None = None
    holdings: int | None = None
    exposure: int | None = None
    daily: int | None = None
