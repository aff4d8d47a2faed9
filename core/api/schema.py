"""What the OpenAPI schema says of every route: its name, errors, token and idempotency key."""

from typing import Any

from django.utils.text import capfirst
from drf_spectacular.authentication import TokenScheme
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from core.roles import EVERYONE, Role

# What an integrator needs first. The other tags follow by the alphabet, and the public ones last.
FIRST_TAGS = [
    "Instruments", "Orders", "Trades", "Commands", "Feed", "Positions", "Cancellations", "Charges",
    "Invoices",
]  # fmt: skip


class Token(TokenScheme):
    target_class = "core.api.authentication.TokenAuthentication"
    priority = 1


def _words(slug: str) -> str:
    return slug.replace("-", " ").replace("_", " ")


def _can_be_blank(field: Any) -> bool:
    """DRF forgets that a column may be empty once its field is read-only."""
    model = getattr(getattr(field.parent, "Meta", None), "model", None)
    column = getattr(getattr(model, field.source or "", None), "field", None)
    return bool(column and column.blank and not getattr(field, "allow_blank", False))


class Schema(AutoSchema):
    def get_tags(self) -> list[str]:
        first, *others = self._tokenize_path()
        return [f"Public: {_words(others[0])}" if first == "public" else capfirst(_words(first))]

    def get_summary(self) -> str:
        view: Any = self.view
        subject = _words(view.basename.removeprefix("public-"))
        collection = _words(self._tokenize_path()[-1])
        match view.action:
            case "list":
                return capfirst(collection)
            case "retrieve":
                return f"One {subject}"
            case "partial_update":
                return f"Change the {subject}"
            case "create":
                return capfirst(subject) if subject.startswith("import ") else f"New {subject}"
        return f"{capfirst(subject)}: {collection}"

    # drf-spectacular changes the signature that DRF gives this method.
    def get_description(self) -> str:  # type: ignore[override]
        description, roles = super().get_description(), getattr(self.view, "roles", EVERYONE)
        if getattr(self.view, "action", "") != "list" or not roles or roles == EVERYONE:
            return description
        readers = ", ".join(f"`{role}`" for role in Role if role in roles)
        return f"{description}\n\nRoles: {readers}.".lstrip()

    def get_override_parameters(self) -> list[Any]:
        if self.method != "POST" or not self.view.authentication_classes:
            return []
        text = "Repeat a request with the same key, and it takes effect once."
        return [OpenApiParameter("Idempotency-Key", str, "header", description=text)]

    def _map_serializer_field(self, field: Any, direction: Any, *args: Any, **kwargs: Any) -> Any:
        described = super()._map_serializer_field(field, direction, *args, **kwargs)
        if described and described.get("format") == "time":  # That format demands an offset.
            del described["format"]
            return described | {"pattern": r"^\d\d:\d\d(:\d\d)?", "example": "08:00:00"}
        if field.read_only and described and "enum" in described and _can_be_blank(field):
            return described | {"enum": [*described["enum"], ""]}
        return described

    def _get_serializer_name(self, *args: Any, **kwargs: Any) -> str:
        return super()._get_serializer_name(*args, **kwargs).replace("InputRequest", "Input")

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        from core.api.errors import ErrorSerializer  # It imports the views, which import this.

        error = self._get_response_for_code(ErrorSerializer, "4XX")
        replies = super()._get_response_bodies(direction)
        if self.method == "POST" and (queued := getattr(self.view, "queued_reply", None)):
            replies["202"] = self._get_response_for_code(queued, "202")
        errors = {
            "4XX": error | {"description": "Refused. `code` says why."},
            "503": error | {"description": "The database is away. Repeat with the same key."},
        }
        return dict(sorted((errors | replies).items()))


def order_tags(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """A postprocessing hook."""
    used = {op["tags"][0] for path in result["paths"].values() for op in path.values()}
    others = sorted(used - set(FIRST_TAGS), key=lambda tag: (tag.startswith("Public"), tag))
    return result | {"tags": [{"name": tag} for tag in (*FIRST_TAGS, *others)]}
