"""What the OpenAPI schema says of every route: its errors, its token and its idempotency key."""

from typing import Any

from drf_spectacular.authentication import TokenScheme
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter


class Token(TokenScheme):
    target_class = "core.api.authentication.TokenAuthentication"
    priority = 1


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        if self.method != "POST":
            return []
        text = "Repeat a request with the same key, and it takes effect once."
        return [OpenApiParameter("Idempotency-Key", str, "header", description=text)]

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        from core.api.errors import ErrorSerializer  # It imports the views, which import this.

        refusal = self._get_response_for_code(ErrorSerializer, "4XX")
        return super()._get_response_bodies(direction) | {"4XX": refusal}
