"""The integrators' feed, which misses nothing and repeats nothing.

Ids do not commit in order, so a reader who resumes after an id could skip an event that was still
in flight. Events therefore get their position only once they are visible: each reader first
numbers whatever has committed since the last one.
"""

from collections.abc import Iterable
from typing import Any

from django.db import connection, transaction
from django.db.models import Max, Q, QuerySet

from core import bulk
from core.models import Company, FeedEvent

_NUMBER_NEW_EVENTS = """
    UPDATE core_feedevent SET position = new.position
    FROM (
        SELECT id, row_number() OVER (ORDER BY id) + (
            SELECT coalesce(max(position), 0) FROM core_feedevent WHERE position IS NOT NULL
        ) AS position
        FROM core_feedevent WHERE position IS NULL ORDER BY id LIMIT 10000
    ) AS new
    WHERE core_feedevent.id = new.id
"""


def publish(kind: str, data: dict[str, Any], *, company: Company | None) -> None:
    """With no company, the event is market data for every reader."""
    publish_many([FeedEvent(kind=kind, data=data, company=company)])


def publish_many(events: Iterable[FeedEvent]) -> None:
    FeedEvent.objects.bulk_create(events, batch_size=2000)


def publish_rows(rows: bulk.Rows) -> None:
    """For the matcher's thousands of events: rows of `kind`, `company_id`, `at` and `data`."""
    bulk.insert(FeedEvent, rows)


def number_new_events() -> int:
    """Give positions to the oldest events that have none, and return how many."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('core.feed'))")
        cursor.execute(_NUMBER_NEW_EVENTS)
        return int(cursor.rowcount)


def events_after(position: int, *, company_id: int | None) -> QuerySet[FeedEvent]:
    number_new_events()
    readable = Q(company=None) | Q(company=company_id)
    return FeedEvent.objects.filter(readable, position__gt=position).order_by("position")


def read(
    after: int, *, company_id: int | None, scope: str, limit: int
) -> tuple[list[FeedEvent], int]:
    """A page of events, and the position to resume from.

    That lies past other companies' events too, so that no poll reads through them a second time.
    """
    found = events_after(after, company_id=company_id)
    if scope != "all":
        found = found.filter(company__isnull=scope == "market")
    head = FeedEvent.objects.aggregate(head=Max("position", default=0))["head"]
    events = list(found.filter(position__lte=head)[:limit])
    last = events[-1].position if len(events) == limit else None
    return events, last or max(head, after)
