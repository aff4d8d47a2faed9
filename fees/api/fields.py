from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers

from core.tables import FORMATS
from fees import months

FORMAT = OpenApiParameter("format", enum=list(FORMATS), default="csv")
FILE: Any = {(200, "*/*"): OpenApiTypes.BINARY}


class Money(serializers.DecimalField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"max_digits": 18, "decimal_places": 2, "read_only": True, **kwargs})


@extend_schema_field({"type": "string", "pattern": r"^\d{4}-\d\d$", "example": "2027-01"})
class Month(serializers.DateField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"format": months.FORMAT, "input_formats": [months.FORMAT], **kwargs})
