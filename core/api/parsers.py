import io
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext_lazy as _
from rest_framework import parsers

from core.errors import Refusal
from core.limits import MEGABYTE, TooLarge
from core.text import phrase

MAX_JSON_MB = 1
MAX_JSON_DEPTH = 10


class JSONParser(parsers.JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        content = stream.read(MAX_JSON_MB * MEGABYTE + 1)
        if len(content) > MAX_JSON_MB * MEGABYTE:
            raise TooLarge(MAX_JSON_MB)
        try:
            data = super().parse(io.BytesIO(content), media_type, parser_context)
        except RecursionError:
            raise _too_deep() from None
        if content.count(b"{") + content.count(b"[") > MAX_JSON_DEPTH:
            _check_depth(data)
        return data


def _check_depth(data: Any) -> None:
    level = [data] if isinstance(data, dict | list) else []
    for _depth in range(MAX_JSON_DEPTH):
        level = [
            part
            for parent in level
            for part in (parent.values() if isinstance(parent, dict) else parent)
            if isinstance(part, dict | list)
        ]
    if level:
        raise _too_deep()


def _too_deep() -> Refusal:
    message = _("The JSON is nested more than %(depth)s levels deep.")
    return Refusal("too_deep", phrase(message, depth=MAX_JSON_DEPTH))
