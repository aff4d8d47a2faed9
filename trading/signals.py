"""What the matcher tells the code above it.

Each is sent inside the batch's transaction, with the market locked and its rows written up to and
including `command`. A receiver may submit further commands, but must not wait for them.
"""

from django.dispatch import Signal

# `market`, `state` (its MarketState) and `now`. Sent before waiting commands are read, so that a
# receiver can submit the scheduled ones that are due, each with its own `at` and `key`. It returns
# the next moment at which it has one, or None; it is also asked again every second or so. If it
# raises, the market waits: no order may slip past a close.
schedule_due = Signal()

# These cannot undo their command: a receiver that raises is rolled back alone, and reported.
session_opened = Signal()  # `command`, `day`
session_closed = Signal()  # `command`, `day`, `closing_quotes`: {instrument id: (bid, offer)}
balancing_started = Signal()  # `command`, `instrument`
# `command`, for any but a member's order commands. Its state says whether it was applied.
command_finished = Signal()

# `command`, `trades`. All or nothing: if a receiver raises, the command fails and the trades stand.
trades_cancelled = Signal()

# `trades`, `actor`. Sent by the service, not by the matcher (SZO §55).
trades_excluded = Signal()

# `market`, `day`. Each receiver returns the reasons, as lazy phrases, for which the session's
# trades cannot go to clearing yet.
asking_holds = Signal()

# `session`, `actor`. Its trades have gone to clearing, so its results are final. If a trade is
# cancelled even so, it is sent again with a higher `session.revision`.
session_final = Signal()

# `event` (an AgreementEvent), `actor`. A market-making agreement has taken a turn.
agreement_changed = Signal()

# `agreement`, `days` (its new QuotingDays). Sent once for an agreement and a session.
quoting_measured = Signal()
