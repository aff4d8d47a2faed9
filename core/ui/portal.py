"""The portal's list and record pages."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _
from django_filters import FilterSet

from core.models import User
from core.roles import Role
from core.search import matching
from core.ui.paging import NearbyPages
from core.ui.records import RecordPages
from core.ui.steps import Step, run_step

PAGE_SIZE = 50
View = Callable[..., HttpResponseBase]
PORTAL_PAGES: list["PortalPages"] = []


class UserRequest(HttpRequest):
    """For annotating a view that only a logged-in user reaches."""

    user: User


def for_roles(roles: Collection[Role]) -> Callable[[View], View]:
    """Guard a hand-written page. A visitor with no login is sent to log in first."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if getattr(request.user, "role", None) not in roles:
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return guarded

    return guard


class PortalPages(RecordPages):
    """`urls()` gives the routes `NAME-list`, `NAME-list-step`, `NAME-detail` and `NAME-step`."""

    name: str
    is_public = False
    filterset_class: type[FilterSet] | None = None

    def urls(self) -> list[URLPattern]:
        def guarded(view: View) -> View:
            if self.is_public:
                return login_not_required(lambda request, **kwargs: view(request, **kwargs))
            return for_roles(self.roles)(view)

        PORTAL_PAGES.append(self)
        step = for_roles(self.roles)(self.step_view)
        return [
            path("", guarded(self.list_view), name=f"{self.name}-list"),
            path("<int:pk>/", guarded(self.record_view), name=f"{self.name}-detail"),
            path("<int:pk>/<slug:slug>/", step, name=f"{self.name}-step"),
            path("<slug:slug>/", step, name=f"{self.name}-list-step"),
        ]

    def step_url(self, step: Step, record: models.Model | None) -> str:
        if record is None:
            return reverse(f"{self.name}-list-step", args=[step.slug])
        return reverse(f"{self.name}-step", args=[record.pk, step.slug])

    def record_url(self, record: models.Model) -> str:
        return reverse(f"{self.name}-detail", args=[record.pk])

    def list_url(self) -> str:
        return reverse(f"{self.name}-list")

    def is_open_to(self, user: Any) -> bool:
        return self.is_public or super().is_open_to(user)

    def list_view(self, request: HttpRequest) -> HttpResponse:
        user: Any = request.user
        records = matching(self.listed(user), self.search_fields, request.GET.get("q", ""))
        filters = self.filterset_class and self.filterset_class(
            request.GET, records, request=request
        )
        if filters:
            records = filters.qs
        number = request.GET.get("page")
        page = NearbyPages(records, PAGE_SIZE, number).get_page(number)
        is_filtered = any(value for name, value in request.GET.items() if name != "page")
        empty = _("Nothing matches.") if is_filtered else self.empty
        context = self.list_context(user) | {
            "shows_filters": (self.search_fields or filters) and (is_filtered or len(page)),
            "is_filtered": is_filtered,
            "searchable": bool(self.search_fields),
            "filters": filters and filters.form,
            "page": page,
            "section": self.list_table("", page, records.model, user, empty=empty),
        }
        return TemplateResponse(request, "core/list.html", context)

    def record_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = get_object_or_404(self.visible(request.user), pk=pk)
        context = self.record_context(request, record)
        return TemplateResponse(request, "core/record.html", context)

    def step_view(self, request: HttpRequest, slug: str, pk: int | None = None) -> HttpResponse:
        step = self.find_step(slug, request.user, of_record=pk is not None)
        record = None if pk is None else get_object_or_404(self.visible(request.user), pk=pk)
        back = self.record_url(record) if record else self.list_url()
        return run_step(request, step, record, back=back)
