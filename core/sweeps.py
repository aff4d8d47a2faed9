"""Background work as sweeps: tasks that look in Postgres for whatever is due.

Nothing is queued from a request and no task carries arguments or an ETA. A task that runs twice,
early or never therefore changes no outcome, and the next sweep makes up for a lost one.
"""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from celery import shared_task

T = TypeVar("T")

# Kept here, since a module of tasks may be imported before the Celery application exists.
SCHEDULE: dict[str, dict[str, Any]] = {}


def sweep(*, every_seconds: int) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Have beat run the function at an interval, which no change of the clocks can disturb."""

    def register(function: Callable[[], None]) -> Callable[[], None]:
        name = f"{function.__module__}.{function.__name__}"
        shared_task(name=name)(function)
        SCHEDULE[name] = {
            "task": name,
            "schedule": every_seconds,
            "options": {"expires": max(2 * every_seconds, 10)},
        }
        return function

    return register


def for_each(records: Iterable[T], action: Callable[[T], object]) -> None:
    """Act on every record. One that fails is reported, and does not hold up the rest."""
    failures = []
    for record in records:
        try:
            action(record)
        except Exception as error:
            error.add_note(f"While sweeping {record!r}")
            failures.append(error)
    if failures:
        raise ExceptionGroup("Some records could not be swept", failures)
