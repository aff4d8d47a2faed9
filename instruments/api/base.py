from collections.abc import Callable
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action

from core import selectors
from core.api.base import Input
from core.api.records import AnyAccept
from core.models import Resolution
from core.tables import FORMATS

FILE_FORMAT = OpenApiParameter("file_format", enum=list(FORMATS), default="csv")


class PriceInput(Input):
    price = serializers.DecimalField(max_digits=12, decimal_places=2)


def drafting(service: Callable[..., Resolution]) -> Callable[..., Resolution]:
    """The service, returning its draft as `resolutions/` shows it."""

    def draft(*record: Any, actor: Any, **terms: Any) -> Resolution:
        return selectors.resolutions(actor).get(pk=service(*record, actor=actor, **terms).pk)

    draft.__doc__ = service.__doc__
    return draft


def table_download(*, detail: bool) -> Callable[[Any], Any]:
    """Marks a route that replies with a CSV or XLSX file."""
    routed = action(detail=detail, content_negotiation_class=AnyAccept)
    documented = extend_schema(
        parameters=[FILE_FORMAT], responses={(200, "*/*"): OpenApiTypes.BINARY}, filters=not detail
    )
    return lambda method: documented(routed(method))
