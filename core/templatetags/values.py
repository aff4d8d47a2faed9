"""Filters for values, also for those that a document's facts hold as strings."""

from datetime import date, datetime
from decimal import Decimal

from django import template

from core.calendar import warsaw_date
from core.citations import in_full
from core.money import round_to_grosz
from core.text import show
from core.ui.cells import countdown

register = template.Library()
register.filter("show", show)
register.filter("in_full", in_full)
register.filter("countdown", countdown)

_MONTHS = [
    "stycznia",
    "lutego",
    "marca",
    "kwietnia",
    "maja",
    "czerwca",
    "lipca",
    "sierpnia",
    "września",
    "października",
    "listopada",
    "grudnia",
]


@register.simple_tag(takes_context=True)
def with_parameter(context: template.RequestContext, name: str, value: object) -> str:
    """This page's query string, with one parameter changed."""
    query = context.request.GET.copy()
    query[name] = str(value)
    return f"?{query.urlencode()}"


@register.filter
def number(value: Decimal | int | str | None) -> str:
    return show(None if value in (None, "") else Decimal(str(value)))


@register.filter
def money(value: Decimal | int | str | None) -> str:
    return show(None if value in (None, "") else round_to_grosz(Decimal(str(value))))


@register.filter
def moment(value: datetime | str | None) -> str:
    return show(datetime.fromisoformat(value) if value and isinstance(value, str) else value)


@register.filter
def polish_date(value: date | str) -> str:
    """A date as official Polish writes it: `3 lutego 2027 r.`"""
    if isinstance(value, str):
        value = datetime.fromisoformat(value) if "T" in value else date.fromisoformat(value)
    day = warsaw_date(value) if isinstance(value, datetime) else value
    return f"{day.day}\N{NO-BREAK SPACE}{_MONTHS[day.month - 1]} {day.year}\N{NO-BREAK SPACE}r."


@register.filter
def polish_moment(value: datetime | str) -> str:
    """`3 lutego 2027 r. o godz. 14:05:00`, in Warsaw."""
    return f"{polish_date(value)} o godz. {moment(value)[11:]}"
