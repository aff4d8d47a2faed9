from typing import Any

from trading.engine import commands, events
from trading.models import Command


def outcome(command: commands.Command, happened: list[events.Event]) -> tuple[str, dict[str, Any]]:
    """A command's state and result. The refusal of a stop that it set off is not its own."""
    own = getattr(command, "order", None)
    for event in reversed(happened):
        if isinstance(event, events.Refused) and event.order == own:
            return Command.State.REFUSED, {"refusal": event._asdict()}
    result: dict[str, Any] = {}
    if isinstance(command, commands.Kill | commands.Remove):
        steps = [event for event in happened if isinstance(event, events.OrderStepped)]
        result["orders"] = sum(step.reason is not None for step in steps)
    elif isinstance(command, commands.Close):
        closed = [event for event in happened if isinstance(event, events.BookClosed)]
        result["closing_quotes"] = {code: [bid, offer] for code, bid, offer in closed}
    return Command.State.APPLIED, result
