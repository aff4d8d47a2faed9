"""Searching as people type: in any letter case, and with or without Polish letters."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import Any

from django.conf import settings
from django.contrib.admin.utils import get_fields_from_path, lookup_spawns_duplicates
from django.db import models
from django.db.models import Q, QuerySet

MAX_WORDS = 10
MAX_WORD_LENGTH = 200
_ALIKE = ["aą", "cć", "eę", "lł", "nń", "oó", "sś", "zźż"]
_PATTERNS = {letter: f"[{alike}{alike.upper()}]" for alike in _ALIKE for letter in alike}
_TAX_NUMBER = re.compile(r"(?:PL ?)?((?:\d[ -]?){9}\d)", re.IGNORECASE)


def matching(records: QuerySet[Any], fields: Sequence[str], text: str) -> QuerySet[Any]:
    """The records in which each word is found in one of the fields.

    A field of whole numbers, or one marked `=`, must equal the word, which an index can answer.
    A JSON field holds a text in each language.
    """
    if not fields:
        return records
    for word in text.split()[:MAX_WORDS] if not _is_tax_number(text) else [text.strip()]:
        anywhere = [_test(records.model, f, form) for f in fields for form in _spellings(word)]
        records = records.filter(reduce(or_, anywhere))
    return records


def mentions(passage: str, text: str) -> bool:
    """Like `matching`, for what is not in the database."""
    words = text.split()[:MAX_WORDS]
    return all(re.search(_pattern(word), passage, re.IGNORECASE) for word in words)


def _is_tax_number(text: str) -> bool:
    return bool(_TAX_NUMBER.fullmatch(text.strip()))


def _spellings(word: str) -> set[str]:
    return {word, re.sub(r"\D", "", word)} if _is_tax_number(word) else {word}


def _test(model: type[models.Model], field: str, word: str) -> Q:
    path = field.lstrip("=^")
    column = get_fields_from_path(model, path)[-1]
    if isinstance(column, models.IntegerField):
        number = word.removeprefix("#")
        is_number = number.isascii() and number.isdecimal() and len(number) < 19
        test = Q(**{path: int(number)}) if is_number else Q(pk__in=[])
    elif field.startswith("="):
        test = _equal(model, path, {word, word.upper()})
    elif isinstance(column, models.JSONField):
        lookups = [f"{path}__{code}__iregex" for code, _name in settings.LANGUAGES]
        test = reduce(or_, [Q(**{lookup: _pattern(word)}) for lookup in lookups])
    else:
        test = Q(**{f"{path}__iregex": _pattern(word)})
    if lookup_spawns_duplicates(model._meta, path):
        return Q(pk__in=model._base_manager.filter(test).values("pk"))
    return test


def _pattern(word: str) -> str:
    """PostgreSQL matches a pattern four times as fast as it rewrites the letters of each row."""
    letters = word[:MAX_WORD_LENGTH]
    return "".join(_PATTERNS.get(letter.lower()) or re.escape(letter) for letter in letters)


def _equal(model: type[models.Model], path: str, words: set[str]) -> Q:
    """A related record is looked up first: no index answers alternatives that span a join."""
    name, _, rest = path.partition("__")
    field = model._meta.get_field(name)
    if not (rest and isinstance(field, models.ForeignKey)):
        return Q(**{f"{path}__in": words})
    related = field.related_model._base_manager.filter(**{f"{rest}__in": words})
    return Q(**{f"{name}__in": list(related.order_by().values_list("pk", flat=True))})
