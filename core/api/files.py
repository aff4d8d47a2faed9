"""Routes that reply with a file."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

from core.tables import FORMATS

# A file has its own type. Generators of clients know only the first of these.
FILE: Any = {(200, kind): OpenApiTypes.BINARY for kind in ("application/octet-stream", "*/*")}
_FILE_FORMAT = OpenApiParameter("file_format", enum=list(FORMATS), default="csv")


class AnyAccept(DefaultContentNegotiation):
    """A file has its own type, and errors are JSON, whatever the client says that it accepts."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def download(method: Callable[..., Any]) -> Any:
    """Marks a route that replies with a record's file."""
    routed = action(detail=True, content_negotiation_class=AnyAccept)
    return extend_schema(responses=FILE)(routed(method))


def table_download(*, detail: bool) -> Callable[[Any], Any]:
    """Marks a route that replies with a table, in the type that `format_asked` gives."""
    routed = action(detail=detail, content_negotiation_class=AnyAccept)
    documented = extend_schema(parameters=[_FILE_FORMAT], responses=FILE, filters=not detail)
    return lambda method: documented(routed(method))


def format_asked(request: Request) -> str:
    return request.query_params.get("file_format", "csv")
