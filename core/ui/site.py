"""The admin site: a landing page of tasks, and a menu that follows each role's work."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from unfold.sites import UnfoldAdminSite


class BackOffice(UnfoldAdminSite):
    # Django loads this class before the models, hence the imports inside methods.

    def index(self, request: Any, extra_context: Any = None) -> TemplateResponse:
        from core.views.home import landing_context

        context = self.each_context(request) | landing_context(request.user)
        return TemplateResponse(
            request, "core/landing.html", context | {"frame": "core/admin.html"}
        )

    def app_index(self, request: Any, app_label: str, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    def password_change(self, request: Any, extra_context: Any = None) -> Any:
        return redirect("password-change")

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Everyone logs in on the same page."""
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next", reverse("admin:index")))

    def get_sidebar_list(self, request: HttpRequest) -> list[dict[str, Any]]:
        from core.ui import navigation

        home = reverse("admin:index")
        landing = {"title": _("To do"), "link": home, "icon": "checklist", "has_permission": True}
        return [
            {"items": [landing | {"active": request.path == home}]},
            *navigation.grouped(navigation.admin_menu, request),
        ]
