"""Where each app adds its pages and its work to the frame. Apps do so in `navigation`."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from operator import itemgetter
from typing import Any

from django.conf import settings
from django.db import models
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import selectors
from core.models import User
from core.roles import Role
from core.ui.cells import Link
from core.ui.sections import Section


class Group(models.TextChoices):
    """The menus' headings, in order."""

    TRADING = "trading", _("Trading")
    MARKET = "market", _("Market")
    MEMBERSHIP = "membership", _("Membership")
    FINANCE = "finance", _("Finance")
    DECISIONS = "decisions", _("Decisions and records")
    SETTINGS = "settings", _("Rules and settings")


@dataclass(frozen=True)
class MenuItem:
    """With no roles the page is public. `icon` names one of the Material Symbols."""

    group: Group
    label: StrOrPromise
    url_name: str
    roles: Collection[Role] | None
    icon: str = "description"
    order: int = 50
    when: Callable[[Any], object] | None = None

    def is_for(self, visitor: selectors.Visitor) -> bool:
        if self.roles is not None and getattr(visitor, "role", None) not in self.roles:
            return False
        return self.when is None or bool(self.when(visitor))


@dataclass(frozen=True)
class Task:
    """Something that waits for a person."""

    label: StrOrPromise
    url: str
    deadline: datetime | None = None
    is_urgent: bool = False


TaskSource = Callable[[User], Iterable[Task]]
SectionSource = Callable[[User], Iterable[Section]]
Addition = Callable[[Any, User], Iterable[Link | Section]]

LONGEST_UNFOLDED_MENU = 22

portal_menu: list[MenuItem] = []
admin_menu: list[MenuItem] = []
# By role, the names of the pages that its menu is cut down to.
desks: dict[str, set[str]] = {}
_task_sources: list[TaskSource] = []
_alert_sources: list[TaskSource] = []
_additions: defaultdict[type[models.Model], list[Addition]] = defaultdict(list)
_home_sections: list[tuple[int, SectionSource]] = []


def tasks(source: TaskSource) -> TaskSource:
    """Register a source of work for the landing page. It is asked about users of every role."""
    _task_sources.append(source)
    return source


def alerts(source: TaskSource) -> TaskSource:
    """Register work that cannot wait: it shows on every page, which asks every few seconds."""
    _alert_sources.append(source)
    return source


def home_sections(*, order: int = 50) -> Callable[[SectionSource], SectionSource]:
    """Register boxes for the landing page, under the user's tasks."""

    def register(source: SectionSource) -> SectionSource:
        insort(_home_sections, (order, source), key=itemgetter(0))
        return source

    return register


def adds_to(model: type[models.Model]) -> Callable[[Addition], Addition]:
    """Register buttons and sections for the page of a record that belongs to a lower app."""

    def register(addition: Addition) -> Addition:
        _additions[model].append(addition)
        return addition

    return register


def tasks_of(user: User) -> list[Task]:
    return _by_deadline(_task_sources, user)


def alerts_of(user: User) -> list[Task]:
    return _by_deadline(_alert_sources, user)


def home_sections_of(user: User) -> list[Section]:
    return [section for _order, source in _home_sections for section in source(user)]


def additions_to(record: models.Model, user: User) -> list[Link | Section]:
    return [part for addition in _additions[type(record)] for part in addition(record, user)]


def has_joined(visitor: selectors.Visitor) -> bool:
    """A company gets its code with its first membership, and keeps it as it keeps its records."""
    return isinstance(visitor, User) and bool(visitor.company and visitor.company.code)


def pages_open_to(visitor: selectors.Visitor) -> list[MenuItem]:
    items = admin_menu if visitor.is_staff else portal_menu
    if not (visitor.is_staff or has_joined(visitor)):
        items = [item for item in items if item.group != Group.TRADING]
    return sorted((item for item in items if item.is_for(visitor)), key=lambda item: item.order)


def menu_of(request: HttpRequest) -> list[dict[str, Any]]:
    """The visitor's menu in groups, led by its own work.

    Of a long menu, only the leading group and the one in use are unfolded.
    """
    shown = pages_open_to(request.user)
    if desk := desks.get(getattr(request.user, "role", "")):
        shown = [item for item in shown if item.url_name in desk]
        shown.append(MenuItem(Group.SETTINGS, _("All pages"), "all-pages", None, "apps"))
    urls = [reverse(item.url_name) for item in shown]
    here = max((url for url in urls if request.path.startswith(url)), key=len, default="")
    own = {item.group for item in shown if item.roles is not None}
    leading = [group for group in Group if group in own][:1]
    groups: dict[Group, list[dict[str, Any]]] = {group: [] for group in [*leading, *Group]}
    for item, url in zip(shown, urls, strict=True):
        entry = {"label": item.label, "url": url, "icon": item.icon, "is_here": url == here}
        groups[item.group].append(entry)
    unfolded = [
        *leading,
        *(item.group for item, url in zip(shown, urls, strict=True) if url == here),
    ]
    is_short = len(shown) <= LONGEST_UNFOLDED_MENU
    return [
        {"title": group.label, "items": entries, "is_open": is_short or group in unfolded}
        for group, entries in groups.items()
        if entries
    ]


def frame(request: HttpRequest) -> dict[str, Any]:
    """A context processor. Its functions run only if a template asks for them."""
    return {
        "operator": settings.OPERATOR,
        "is_demo": settings.DEMO,
        "menu": lambda: menu_of(request),
        "alerts": lambda: alerts_of(request.user) if isinstance(request.user, User) else [],
        "unread_notices": lambda: (
            selectors.unread_notices(request.user) if isinstance(request.user, User) else 0
        ),
    }


def _by_deadline(sources: Iterable[TaskSource], user: User) -> list[Task]:
    never = datetime.max.replace(tzinfo=UTC)
    found = [
        replace(task, is_urgent=source in _alert_sources)
        for source in sources
        for task in source(user)
    ]
    return sorted(found, key=lambda task: (not task.is_urgent, task.deadline or never))
