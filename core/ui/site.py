"""The admin site: a landing page of tasks, and the lists and records that each role may open."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, URLResolver, include, path, reverse
from django.utils.decorators import method_decorator


class BackOffice(admin.AdminSite):
    # Django loads this class before the models, hence the imports inside methods.

    def get_urls(self) -> list[URLResolver | URLPattern]:
        """Only our own pages. Libraries register edit forms, which get no route."""
        from core.ui.admin import RecordAdmin

        return [
            path("", self.admin_view(self.index), name="index"),
            path("login/", self.login, name="login"),
            *(
                path(f"{pages.opts.app_label}/{pages.opts.model_name}/", include(pages.urls))
                for pages in self._registry.values()
                if isinstance(pages, RecordAdmin)
            ),
        ]

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        """Django's own guard sends a member to log in again; this one says no."""
        from core.roles import EVERYONE, Role
        from core.ui.portal import for_roles

        return for_roles(EVERYONE - {Role.MEMBER})(super().admin_view(view, cacheable))

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        return {}

    def index(self, request: Any, extra_context: Any = None) -> TemplateResponse:
        from core.views.home import landing_context

        return TemplateResponse(request, "core/landing.html", landing_context(request.user))

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Everyone logs in on the same page."""
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next", reverse("admin:index")))
