from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.models import User
from core.ui import navigation
from core.ui.cells import Column, Link, badge, due
from core.ui.sections import Section, itself, table


def landing_context(user: User) -> dict[str, Any]:
    columns: list[Column] = [
        (_("Task"), lambda task: Link(task.label, task.url)),
        (_("Deadline"), _when),
    ]
    waiting = navigation.tasks_of(user)
    tasks = table(_("Waiting for you"), waiting, columns, user, empty=_("Nothing needs you now."))
    return {
        "title": user.company.name if user.company else _("To do"),
        "sections": [tasks, *navigation.home_sections_of(user), _latest_notices(user)],
    }


def _when(task: navigation.Task) -> str | None:
    if task.deadline:
        return due(task.deadline)
    return badge(_("now"), "bad") if task.is_urgent else None


def _latest_notices(visitor: selectors.Visitor) -> Section:
    columns: list[Column] = ["created_at", (_("Notice"), itself)]
    latest = selectors.notices(visitor)[:5]
    return table(_("Latest notices"), latest, columns, visitor, empty=_("There are no notices."))


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not isinstance(request.user, User):
        context = {"section": _latest_notices(request.user)}
        return TemplateResponse(request, "core/welcome.html", context)
    if request.user.is_staff:
        return redirect("admin:index")
    return TemplateResponse(request, "core/landing.html", landing_context(request.user))


def alerts(request: HttpRequest) -> HttpResponse:
    return TemplateResponse(request, "core/alerts.html")


def all_pages(request: HttpRequest) -> HttpResponse:
    pages = navigation.pages_open_to(request.user)
    groups = [(g.label, [page for page in pages if page.group == g]) for g in navigation.Group]
    context = {"title": _("All pages"), "groups": groups}
    return TemplateResponse(request, "core/all_pages.html", context)
