from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.ui.cells import Column, badge
from core.ui.sections import table


@login_not_required
def rules_in_force(request: HttpRequest) -> HttpResponse:
    columns: list[Column] = [
        (_("Rule"), "label"),
        (_("Scope"), "scope_label"),
        (_("Value"), "value"),
        (_("Legal basis"), "basis"),
        ("", lambda rule: badge(_("sample value"), "waiting") if rule.is_sample else " "),
    ]
    section = table("", selectors.rules_in_force(visitor=request.user), columns, request.user)
    context = {"title": _("Rules in force"), "sections": [section]}
    return TemplateResponse(request, "core/landing.html", context)
