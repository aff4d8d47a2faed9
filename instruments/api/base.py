from collections.abc import Callable
from typing import Any

from rest_framework import serializers

from core import selectors
from core.api.base import Input
from core.models import Resolution


class PriceInput(Input):
    price = serializers.DecimalField(max_digits=12, decimal_places=2)


def drafting(service: Callable[..., Resolution]) -> Callable[..., Resolution]:
    """The service, returning its draft as `resolutions/` shows it."""

    def draft(*record: Any, actor: Any, **terms: Any) -> Resolution:
        drafted = service(*record, actor=actor, **terms)
        return selectors.resolutions(actor).get(pk=drafted.pk)

    draft.__doc__ = service.__doc__
    return draft
