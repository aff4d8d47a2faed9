"""The checks that every way in shares, so that the portal and the API cannot differ."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_countries import countries

from core.errors import Refusal

MAX_ROWS = 50


def fill(record: models.Model, values: Mapping[str, Any], *, also_check: bool = False) -> None:
    """Set and validate the values. With `also_check`, the fields left out are validated too."""
    for name, value in values.items():
        setattr(record, name, value.strip() if isinstance(value, str) else value)
    untouched = {field.name for field in record._meta.fields} - values.keys()
    try:
        record.clean_fields(exclude=None if also_check else untouched)
    except ValidationError as error:
        name, messages = next(iter(error.message_dict.items()))
        raise Refusal("invalid", messages[0], field=name) from None


def read_country(code: str, field: str) -> str:
    code = code.strip().upper()
    if code not in countries:
        raise Refusal("unknown_country", _("There is no such country."), field=field)
    return code


def check_room(rows: Any) -> None:
    if rows.count() >= MAX_ROWS:
        message = _("A list holds at most %(count)s items.") % {"count": MAX_ROWS}
        raise Refusal("list_full", message)


def check_text(text: str, field: str) -> str:
    if not text.strip():
        raise Refusal("invalid", _("This field is required."), field=field)
    return text.strip()
