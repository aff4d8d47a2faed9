"""The journal's waiting entries, read as plain tuples: a batch has no time for model instances."""

from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.db.models import DateTimeField, OuterRef, QuerySet, Subquery, TextField

from core.compiled import Compiled
from trading.models import Command, MarketState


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


def first_in_each_market(now: datetime) -> list[tuple[str, int]]:
    return [(market, entry) for market, entry in _FIRST.rows(now=now) if entry]


def _first(now: Any) -> QuerySet[MarketState, Any]:
    due = waiting().filter(market=OuterRef("pk"), received_at__lte=now)
    return MarketState.objects.values_list("pk", Subquery(due.values("id")[:1]))


_FIRST = Compiled(_first, now=DateTimeField())


@cache
def _due(limit: int) -> Compiled[Command]:
    def build(market: Any, now: Any) -> QuerySet[Command, Any]:
        due = waiting().filter(market=market, received_at__lte=now)
        return due.values_list(*Entry._fields)[:limit]

    return Compiled(build, market=TextField(), now=DateTimeField())
