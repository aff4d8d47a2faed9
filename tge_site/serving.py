"""What makes the web server's short requests cheap. Orders and screens are all short."""

import gc
import select
from typing import Any

from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS, connections
from django.urls import reverse


def prepare() -> None:
    request_started.connect(trust_a_quiet_connection)
    # Load every view now, and spare the collector a walk through them, which stops all threads.
    reverse("home")
    gc.freeze()


def trust_a_quiet_connection(**kwargs: Any) -> None:
    """Skip Django's `SELECT 1`, unless the database has said something: it does as it goes."""
    database = connections[DEFAULT_DB_ALIAS]
    if database.connection is not None and not database.connection.closed:
        poll = select.poll()
        poll.register(database.connection.fileno(), select.POLLIN)
        database.health_check_done = not poll.poll(0)
