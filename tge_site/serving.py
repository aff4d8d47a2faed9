"""What makes the web server's short requests cheap. Orders and screens are all short."""

import gc
import select
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import Any

from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS, connections
from django.urls import reverse


def prepare() -> None:
    request_started.connect(trust_a_quiet_connection)
    # Load every view now, and spare the collector a walk through them, which stops all threads.
    reverse("home")
    gc.freeze()
    # Few of a request's objects then live through a collection, so full ones are rare.
    gc.set_threshold(10_000)


def in_one_piece(application: Callable[..., Any]) -> Callable[..., Iterable[bytes]]:
    """Granian sends a list at once. Any other reply it streams, which costs a tenth more."""

    def answer(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        response = application(environ, start_response)
        if response.streaming:
            return response
        with closing(response):
            return [response.content]

    return answer


def trust_a_quiet_connection(**kwargs: Any) -> None:
    """Skip Django's `SELECT 1`, unless the database has said something: it does as it goes."""
    database = connections[DEFAULT_DB_ALIAS]
    if database.connection is not None and not database.connection.closed:
        poll = select.poll()
        poll.register(database.connection.fileno(), select.POLLIN)
        database.health_check_done = not poll.poll(0)
