"""An audit entry's details in words. What has no label stays in the stored record only."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.models import AuditEntry
from core.ui.cells import Column

_STATES = {"source": _("State before"), "target": _("State after")}
_PRICES = {"price": _("Price"), "before": _("Before"), "after": _("After")}
_LABELS: dict[str, StrOrPromise] = {
    "reason": _("Reason"),
    "resolution": _("Resolution"),
    "trades": _("Trades"),
    "sha256": "SHA-256",
}


def detail_columns(entry: AuditEntry) -> list[Column]:
    return [(label, _constant(value)) for label, value in _labelled(entry)]


def _labelled(entry: AuditEntry) -> Iterator[tuple[StrOrPromise, Any]]:
    """A detail named after a field of its record takes that field's label and choices."""
    details = entry.details
    for key in [*(key for key in _STATES if key in details), *sorted(details.keys() - _STATES)]:
        if field := _field(entry, "state" if key in _STATES else key):
            label = _STATES[key] if key in _STATES else capfirst(str(field.verbose_name))
            yield label or "", _read(field, details[key])
        elif key in _PRICES:
            yield _PRICES[key], _read(models.DecimalField(), details[key])
        elif key in _LABELS:
            yield _LABELS[key], details[key]


def _field(entry: AuditEntry, name: str) -> "models.Field[Any, Any] | None":
    model = entry.about_type and entry.about_type.model_class()
    try:
        field = model._meta.get_field(name) if model else None
    except FieldDoesNotExist:
        return None
    if not isinstance(field, models.Field) or field.is_relation:
        return None
    return None if isinstance(field, models.JSONField) else field


def _read(field: "models.Field[Any, Any]", stored: Any) -> Any:
    if isinstance(stored, list):
        return [_read(getattr(field, "base_field", field), each) for each in stored]
    if field.choices:
        return dict(field.flatchoices).get(stored, stored)
    try:
        return field.to_python(stored)
    except ValidationError:
        return stored


def _constant(value: Any) -> Any:
    return lambda entry: value
