from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fees import months


class Money(serializers.DecimalField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"max_digits": 18, "decimal_places": 2, "read_only": True, **kwargs})


@extend_schema_field({"type": "string", "pattern": r"^\d{4}-\d\d$", "example": "2027-01"})
class Month(serializers.DateField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"format": months.FORMAT, "input_formats": [months.FORMAT], **kwargs})
