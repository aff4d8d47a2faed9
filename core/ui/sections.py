"""The parts of a record's page, which look the same in the admin and in the portal."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import models
from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from core.selectors import Visitor
from core.ui.cells import Column, cell, label_of, value_of

TABLE = "core/sections/table.html"


@dataclass(frozen=True)
class Section:
    """A titled box, filled by a template that finds its data in `section.data`."""

    title: StrOrPromise
    template: str
    data: dict[str, Any] = field(default_factory=dict)
    # It goes before the others, where a page gathers its sections from several apps.
    leads: bool = False


def facts(
    title: StrOrPromise, record: models.Model, columns: Sequence[Column], visitor: Visitor
) -> Section:
    """Labels and values, led by the state. Empty values are left out."""
    ordered = sorted(columns, key=lambda column: column != "state")
    values = [(label_of(type(record), column), value_of(record, column)) for column in ordered]
    rows = [(label, cell(value, visitor)) for label, value in values if value not in (None, "", [])]
    return Section(title, "core/sections/facts.html", {"rows": rows})


def table(
    title: StrOrPromise,
    records: Iterable[Any],
    columns: Sequence[Column],
    visitor: Visitor,
    *,
    empty: StrOrPromise = "",
    model: type[models.Model] | None = None,
    narrow: bool = False,
) -> Section:
    """Rows of records. Unless they come as a queryset, name their model or label every column.

    On a phone each row becomes a card, unless the table is `narrow` enough to stay one.
    """
    owner = records.model if isinstance(records, QuerySet) else model or models.Model
    labels = [label_of(owner, column) for column in columns]
    cells = ([cell(value_of(row, column), visitor) for column in columns] for row in records)
    rows = [list(zip(labels, row, strict=True)) for row in cells]
    data = {"labels": labels, "rows": rows, "empty": empty, "is_narrow": narrow}
    return Section(title, TABLE, data)


def without_blank_columns(section: Section) -> Section:
    """A table without the columns that hold only dashes. Any other section as it is."""
    if section.template != TABLE or not (rows := section.data["rows"]):
        return section
    blank, labels = cell(None, None), section.data["labels"]
    kept = [n for n in range(len(labels)) if any(row[n][1] != blank for row in rows)]
    data = {"labels": [labels[n] for n in kept], "rows": [[row[n] for n in kept] for row in rows]}
    return replace(section, data=section.data | data)


def prose(title: StrOrPromise, *paragraphs: StrOrPromise) -> Section:
    return Section(title, "core/sections/prose.html", {"paragraphs": paragraphs})


def as_stored(note: StrOrPromise, **parts: Any) -> Section:
    """A record as programs read it, folded away for the auditor who asks for it."""
    kept = {name: part for name, part in parts.items() if part}
    text = json.dumps(kept, ensure_ascii=False, indent=2)
    return Section("", "core/sections/stored.html", {"note": note, "text": text})


def itself(record: Any) -> Any:
    """For a column that links to the row's own page."""
    return record
