"""Logs as lines of JSON. The settings name this module, so it imports no models."""

import logging
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.functional import LazyObject
from pythonjsonlogger.core import RESERVED_ATTRS
from pythonjsonlogger.json import JsonFormatter

logger = logging.getLogger("tge.requests")

SLOW_SECONDS = 1
REQUEST_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
_request_id: ContextVar[str] = ContextVar("request_id", default="")


class Formatter(JsonFormatter):
    def __init__(self) -> None:
        super().__init__(
            ["levelname", "name", "process", "message"],
            rename_fields={"levelname": "level", "name": "logger", "exc_info": "traceback"},
            # Django attaches the request, and Celery the task's arguments.
            reserved_attrs=[*RESERVED_ATTRS, "request", "data"],
            timestamp="time",
            json_ensure_ascii=False,
        )

    def process_log_record(self, log_data: dict[str, Any]) -> dict[str, Any]:
        if request_id := _request_id.get():
            log_data["request_id"] = request_id
        return log_data


def requests(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. Screens poll all day, so a quick and successful read is only a debug line."""

    def logged(request: HttpRequest) -> HttpResponse:
        given = request.META.get("HTTP_X_REQUEST_ID", "")
        token = _request_id.set(given if REQUEST_ID.fullmatch(given) else uuid.uuid4().hex)
        started = time.monotonic()
        try:
            response = view(request)
            response["X-Request-ID"] = _request_id.get()
            _log(request, response.status_code, time.monotonic() - started)
            return response
        finally:
            _request_id.reset(token)

    return logged


def _log(request: HttpRequest, status: int, seconds: float) -> None:
    is_routine = request.method in ("GET", "HEAD") and status < 400 and seconds < SLOW_SECONDS
    level = logging.DEBUG if is_routine else logging.INFO
    if not logger.isEnabledFor(level):
        return
    match = request.resolver_match
    # A link that sets a password is a secret, so its pattern stands in for it.
    path = f"/{match.route}" if match and "token" in match.kwargs else request.path
    facts = {
        "method": request.method,
        "path": path,
        "status": status,
        "duration_ms": round(seconds * 1000),
        "user_id": _known_user_id(request),
    }
    logger.log(level, "%s %s %s", request.method, path, status, extra=facts)


def _known_user_id(request: HttpRequest) -> int | None:
    """Without a query: the database may be the very thing that failed."""
    user = getattr(request, "user", None)
    if issubclass(type(user), LazyObject):
        user = getattr(request, "_cached_user", None)
    return getattr(user, "pk", None)
