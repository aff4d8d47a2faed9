"""What makes the web server's short requests cheap. Orders and screens are all short."""

import gc
import select
from collections.abc import Iterable
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS, connections
from django.urls import reverse


class Application(WSGIHandler):
    def __init__(self) -> None:
        super().__init__()
        request_started.connect(trust_a_quiet_connection)
        # Load every view now, and spare the collector a walk through them, which stops all threads.
        reverse("home")
        gc.freeze()

    def __call__(self, environ: Any, start_response: Any) -> Any:
        return in_one_piece(super().__call__(environ, start_response))


def in_one_piece(response: Any) -> Iterable[bytes]:
    """Granian sends a list at once, and anything else as a stream, through another thread."""
    # Under a server with `wsgi.file_wrapper`, such as runserver, a file comes as that wrapper.
    if getattr(response, "streaming", True):
        return response
    content = response.content
    response.close()
    return [content]


def trust_a_quiet_connection(**kwargs: Any) -> None:
    """Skip Django's `SELECT 1`, unless the database has said something: it does as it goes."""
    database = connections[DEFAULT_DB_ALIAS]
    if database.connection is not None and not database.connection.closed:
        poll = select.poll()
        poll.register(database.connection.fileno(), select.POLLIN)
        database.health_check_done = not poll.poll(0)
