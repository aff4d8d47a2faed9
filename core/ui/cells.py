"""One value of a record, as a page shows it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import reduce
from typing import Any

from django.contrib import admin
from django.contrib.admin.exceptions import NotRegistered
from django.contrib.admin.utils import get_fields_from_path
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeData
from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext
from django_stubs_ext import StrOrPromise

from core.calendar import at_warsaw, has_passed, today, warsaw_date
from core.models import Document
from core.models.base import Tone
from core.selectors import Visitor
from core.text import NOTHING, show

# A field's name, a path such as "order__price", or a label with an attribute or a function.
Column = str | tuple[StrOrPromise, str | Callable[[Any], Any]]
LONGEST_CODE = 24
LONGEST_UNBROKEN = 13
LONGEST_IN_A_COLUMN = 60
SOON_DAYS = 3
# A dash that keeps its column set to the right.
NO_AMOUNT = format_html('<span class="nothing amount">{}</span>', NOTHING)


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str
    danger: bool = False
    # As a button, it only leads elsewhere, so it is never the page's main one.
    quiet: bool = False


def label_of(model: type[models.Model], column: Column) -> StrOrPromise:
    if isinstance(column, str):
        return capfirst(get_fields_from_path(model, column)[-1].verbose_name) or ""
    return column[0]


def value_of(record: Any, column: Column) -> Any:
    source = column if isinstance(column, str) else column[1]
    if callable(source):
        return source(record)
    *path, name = source.split("__")
    owner = reduce(lambda part, step: part and getattr(part, step), path, record)
    if owner is None:
        return None
    display = getattr(owner, f"get_{name}_display", None)
    if display and name == "state":
        return badge(display(), getattr(owner, "tones", {}).get(owner.state, "neutral"))
    return display() if display else getattr(owner, name)


def cell(value: Any, visitor: Visitor | None) -> str:
    """Safe HTML. A record becomes a link if the visitor has a page for it."""
    if isinstance(value, SafeData):
        return str(value)
    if isinstance(value, models.Model) and visitor and (url := page_url(value, visitor)):
        value = Link(str(value), url)
    if isinstance(value, Link):
        template = '<a class="{}" href="{}">{}</a>'
        return format_html(template, _kind_of(str(value.label)), value.url, value.label)
    text = show(value)
    if isinstance(value, Decimal | int) and not isinstance(value, bool):
        return format_html('<span class="figure amount">{}</span>', text)
    kind = "figure" if isinstance(value, date) else _kind_of(text)
    return format_html('<span class="{}">{}</span>', kind, text)


def _kind_of(text: str) -> str:
    """A code such as `BASE_M-03-27` must not break at its hyphens, nor two short words part."""
    if text == NOTHING:
        return "nothing"
    if len(text) > LONGEST_IN_A_COLUMN:
        return "words long"
    longest = LONGEST_CODE if len(text.split()) == 1 else LONGEST_UNBROKEN
    return "code" if len(text) <= longest and "\n" not in text else "words"


def badge(label: StrOrPromise, tone: Tone = "neutral") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, label)


def countdown(deadline: datetime, text: str = "") -> str:
    """The deadline, which the page turns into a countdown that runs by the server's clock."""
    left_ms = int((deadline - timezone.now()).total_seconds() * 1000)
    template = (
        '<span class="figure">{} <b class="countdown" role="timer" data-left-ms="{}"></b></span>'
    )
    return format_html(template, text or show(deadline), left_ms)


def due(deadline: datetime) -> str:
    """The deadline, led by how near it is. Midnight counts as the end of the day before."""
    day, text = warsaw_date(deadline), ""
    if deadline == at_warsaw(day):
        day -= timedelta(days=1)
        text = f"{show(day)} 24:00:00"
    days = (day - today()).days
    if has_passed(deadline):
        nearness = badge(gettext("past its time"), "bad")
    elif days == 0:
        nearness = badge(gettext("today"), "bad")
    elif days == 1:
        nearness = badge(gettext("tomorrow"), "waiting")
    else:
        words = ngettext("in %(days)s day", "in %(days)s days", days) % {"days": days}
        nearness = badge(words, "waiting" if days <= SOON_DAYS else "neutral")
    return format_html("{} {}", nearness, countdown(deadline, text))


def page_url(record: models.Model, visitor: Visitor) -> str:
    """The record's page: in the admin for the roles that it names, else in the portal."""
    if visitor.is_staff and not isinstance(record, Document):
        try:
            roles = getattr(admin.site.get_model_admin(type(record)), "roles", ())
        except NotRegistered:
            return ""
        name = f"admin:{record._meta.app_label}_{record._meta.model_name}_change"
        return reverse(name, args=[record.pk]) if getattr(visitor, "role", "") in roles else ""
    return record.get_absolute_url() if hasattr(record, "get_absolute_url") else ""
