"""The journal's waiting entries, read as plain tuples: a batch has no time for model instances."""

from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.db.models import DateTimeField, QuerySet, TextField

from core.compiled import Compiled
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
    return [Entry(*row) for row in _due(limit).rows(market=market, now=now)]


@cache
def _due(limit: int) -> Compiled[Command]:
    def build(market: Any, now: Any) -> QuerySet[Command, Any]:
        due = waiting().filter(market=market, received_at__lte=now)
        return due.values_list(*Entry._fields)[:limit]

    return Compiled(build, market=TextField(), now=DateTimeField())
