"""Words and values as people read them, in either language."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.db.models import Choices
from django.utils import translation
from django.utils.formats import number_format
from django.utils.functional import lazy
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from core.calendar import WARSAW

NOTHING = "—"


def show(value: Any) -> str:
    """Any value in the active language. Times are Warsaw's, to the second."""
    match value:
        case None | "":
            return NOTHING
        case Choices():
            return str(value.label)
        case bool():
            return gettext("yes") if value else gettext("no")
        case Decimal():
            return _number(str(value), translation.get_language())
        case datetime():
            return f"{value.astimezone(WARSAW):%Y-%m-%d %H:%M:%S}"
        case date():
            return value.isoformat()
        case time():
            return value.isoformat("seconds" if value.second else "minutes")
        case list() | tuple():
            return ", ".join(map(show, value)) or NOTHING
    return str(value)


@lru_cache(maxsize=4096)
def _number(digits: str, language: str | None) -> str:
    return number_format(Decimal(digits), force_grouping=True)


def _fill(template: StrOrPromise, values: dict[str, Any]) -> str:
    return str(template) % {name: show(value) for name, value in values.items()}


_fill_lazily = lazy(_fill, str)


def phrase(template: StrOrPromise, **values: Any) -> StrOrPromise:
    """A lazy message with its values, put into words only when its reader's language is known."""
    return _fill_lazily(template, values)


def verbatim(text: str) -> StrOrPromise:
    """Somebody's own words, which read the same in every language."""
    return phrase("%(text)s", text=text)


def actor_in_words(actor: str) -> str:
    """Who acted, as the audit trail stores it, with a process's name in the active language."""
    process = re.fullmatch(r"system \((.+)\)", actor)
    return f"system ({gettext(process[1])})" if process else actor


def in_each_language(message: StrOrPromise) -> dict[str, str]:
    """A lazy message frozen for storage, as a mapping from language code to text."""
    if isinstance(message, str) and message:
        raise TypeError(f"{message!r} is already in one language: use gettext_lazy or phrase.")
    texts = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts[code] = str(message)
    return texts


def in_active_language(texts: dict[str, str]) -> str:
    return texts.get(translation.get_language() or "", texts["pl"])


def in_language_of_reader(texts: dict[str, str]) -> StrOrPromise:
    """A stored message as a lazy one again."""
    return lazy(in_active_language, str)(texts)
