from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.search import mentions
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
    asked = request.GET.get("q", "")
    rules = [
        rule
        for rule in selectors.rules_in_force(visitor=request.user)
        if mentions(f"{rule.label} {rule.scope_label} {rule.basis}", asked)
    ]
    context = {
        "title": _("Rules in force"),
        "section": table("", rules, columns, request.user, empty=_("Nothing matches.")),
        "shows_filters": True,
        "searchable": True,
        "is_filtered": bool(asked),
    }
    return TemplateResponse(request, "core/list.html", context)
