from decimal import Decimal

import pytest
from django.utils import timezone

from core import bulk
from core.models import FeedEvent


def test_more_rows_than_one_statement_takes_are_all_written_in_order(db, monkeypatch):
    monkeypatch.setattr(bulk, "MOST_ROWS", 2)
    now = timezone.now()
    bulk.insert(
        FeedEvent, [{"kind": "a", "at": now, "data": [n, Decimal("1.10")]} for n in range(5)]
    )
    events = FeedEvent.objects.order_by("id")
    bulk.update(FeedEvent, [{"id": event.pk, "kind": "żółć"} for event in events])
    stored = events.values_list("kind", "at", "data")
    assert list(stored) == [("żółć", now, [n, "1.10"]) for n in range(5)]


def test_a_value_with_no_exact_text_is_not_written(db):
    with pytest.raises(TypeError):
        bulk.insert(FeedEvent, [{"kind": "a", "at": timezone.now(), "data": object()}])
