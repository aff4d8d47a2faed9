"""Numbered pages of a list that may have millions of rows."""

from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet

PAGES_COUNTED_AHEAD = 50


class NearbyPages(Paginator[Any]):
    """Counts only some way past the page that is asked for, so a long list opens as a short one."""

    def __init__(self, records: QuerySet[Any], per_page: int, asked: str | None) -> None:
        super().__init__(records, per_page)
        self.records = records
        number = int(asked) if asked and asked.isdecimal() and len(asked) < 10 else 1
        self.horizon = (number // PAGES_COUNTED_AHEAD + 2) * PAGES_COUNTED_AHEAD * per_page

    @cached_property
    def count(self) -> int:
        return self.records.order_by()[: self.horizon].count()

    @property
    def has_more(self) -> bool:
        """Whether there may be pages beyond those counted."""
        return self.count == self.horizon
