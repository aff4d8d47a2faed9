"""What the apps above hear of. Each is sent inside the transaction that makes the change,
with `instrument` and `actor`, so a receiver that raises undoes it.
"""

from django.dispatch import Signal

# Sent when the calendar is adopted, which is before the first trading day.
instrument_listed = Signal()
trading_days_changed = Signal()
instrument_suspended = Signal()
instrument_resumed = Signal()
instrument_removed = Signal()
instrument_expired = Signal()

# Also has `day`: the first on which `selectors.reference_price` may now answer otherwise.
reference_price_changed = Signal()
final_price_set = Signal()
