"""Every error has one shape: a stable `code`, a readable `message`, and what else is known."""

import logging
from collections.abc import Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from core.errors import Forbidden, Refusal

logger = logging.getLogger(__name__)


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    rule = serializers.CharField(required=False)
    allowed = serializers.DictField(child=serializers.CharField(), required=False)
    order = serializers.IntegerField(required=False)
    command = serializers.IntegerField(required=False)
    problems = serializers.ListField(child=serializers.DictField(), required=False)
    errors = FieldErrorSerializer(many=True, required=False)  # type: ignore[assignment]


def refusal_response(refusal: Refusal) -> Response:
    """For a view that must refuse and still keep what it has recorded."""
    body: dict[str, Any] = {"code": refusal.code, "message": str(refusal), **refusal.details}
    if refusal.rule:
        body["rule"] = refusal.rule
    if refusal.field:
        body["errors"] = [
            {"field": refusal.field, "code": refusal.code, "message": str(refusal.message)}
        ]
    return Response(body, refusal.status)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if _database_is_away(error):
        logger.error("The database is away: %s", str(error).partition("\n")[0])
        message = _("The exchange cannot answer now. Repeat the request, with the same key.")
        body = {"code": "unavailable", "message": message}
        return Response(body, 503, headers={"Retry-After": "1"})
    if isinstance(error, PermissionDenied | exceptions.PermissionDenied):
        detail = getattr(error, "detail", "")
        error = Forbidden(message=detail if str(detail).startswith("CSRF") else "")
    elif isinstance(error, RequestDataTooBig):
        error = Refusal("too_large", _("The request is too large."))
    elif isinstance(error, Http404):
        error = exceptions.NotFound()
    if isinstance(error, Refusal):
        return refusal_response(error)
    response = exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        return response
    if isinstance(error, exceptions.ValidationError):
        faults = list(_flatten(error.detail, ()))
        message = " ".join(f"{f['field']}: {f['message']}".removeprefix(": ") for f in faults[:10])
        response.data = {"code": "invalid", "message": message, "errors": faults}
    else:
        response.data = {"code": error.get_codes(), "message": str(error.detail)}
    return response


def _database_is_away(error: Exception) -> bool:
    """No connection, a broken one (class 08), or a server that stops or starts (57P)."""
    sqlstate = getattr(error.__cause__, "sqlstate", None) or "08"
    is_operational = isinstance(error, OperationalError | InterfaceError)
    return is_operational and sqlstate.startswith(("08", "57P"))


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield {"field": ".".join(path), "code": detail.code or "invalid", "message": str(detail)}


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    message = _("There is no such route. Every route ends with a slash.")
    return JsonResponse({"code": "not_found", "message": message}, status=404)
