"""The journal's waiting entries, read as plain tuples: a batch has no time for model instances."""

from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import QuerySet

from trading.models import Command


class Entry(NamedTuple):
    id: int
    kind: str
    payload: dict[str, Any]
    particulars: dict[str, Any]
    company_id: int | None
    user_id: int | None
    received_at: datetime


def waiting() -> QuerySet[Command]:
    """In the order of their turns. Ids do not commit in order, so they are found by state."""
    return Command.objects.filter(state=Command.State.WAITING).order_by(
        "received_at", "-is_scheduled", "id"
    )


def take(market: str, now: datetime, limit: int) -> list[Entry]:
    """What came after `now` waits, since the schedule has been consulted only up to `now`."""
    due = waiting().filter(market=market, received_at__lte=now)
    return [Entry(*row) for row in due.values_list(*Entry._fields)[:limit]]
