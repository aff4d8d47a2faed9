"""What the checks of `manage.py verify` share: their register, one snapshot, and chunked reads."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils.module_loading import autodiscover_modules

T = TypeVar("T")

CHUNK = 2000
PROGRESS_EVERY = 20_000


class Difference(Exception):
    """The first stored record that a check finds wrong."""


Check = Callable[[], str]
_checks: list[Check] = []
_progress: ContextVar[Callable[[str], None]] = ContextVar("progress", default=lambda line: None)


def check(function: Check) -> Check:
    """Add a check to `manage.py verify`. Apps do so in their own `verification` module.

    It reads one snapshot of the database, and says what it verified or raises `Difference`.
    """
    _checks.append(function)
    return function


def registered_checks() -> list[Check]:
    autodiscover_modules("verification")
    return _checks


@contextmanager
def showing_progress(show: Callable[[str], None]) -> Iterator[None]:
    token = _progress.set(show)
    try:
        yield
    finally:
        _progress.reset(token)


def counted(records: Iterable[T], subject: str, unit: str, *, every: int = 0) -> Iterator[T]:
    """For a long check: the records as they are, with a line of progress now and then."""
    for count, record in enumerate(records, 1):
        yield record
        if count % (every or PROGRESS_EVERY) == 0:
            _progress.get()(f"{subject}: {count} {unit} so far")


@contextmanager
def one_snapshot() -> Iterator[None]:
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def in_order_of(key: str, rows: QuerySet[Any, Any]) -> Iterator[dict[str, Any]]:
    """In the order of a unique key, a chunk at a time, with no cursor left open."""
    rest = rows = rows.order_by(key)
    while chunk := list(rest[:CHUNK]):
        yield from chunk
        rest = rows.filter(**{f"{key}__gt": chunk[-1][key]})
