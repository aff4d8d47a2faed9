"""Where charges come from.

A source is a function that takes the `Tariff` and yields unsaved charges, each with a source key
that names its fact. It may yield a charge again: the key keeps it from being stored twice.
Trades are too many for that, and have `trades.charge_new_trades`.
"""

from collections.abc import Callable, Iterable

from fees.models import Charge
from fees.sources import annual, events
from fees.tariff import Tariff

Source = Callable[[Tariff], Iterable[Charge]]

# Asked every few seconds.
EVENTS: list[Source] = [
    events.applications,
    events.cancellation_requests,
    events.cancellations_granted,
    events.rate_breaches,
    events.ratio_breaches,
    events.fines,
]
# Asked every minute.
ANNUAL: list[Source] = [annual.memberships, annual.markets, annual.systems, annual.accesses]
