"""The base of every admin: records are read here, and changed only by steps."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.templatetags.admin_list import result_headers
from django.contrib.admin.views.main import PAGE_VAR
from django.core.exceptions import FieldDoesNotExist, PermissionDenied
from django.db import models
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.search import matching
from core.ui import navigation
from core.ui.cells import Column, Link, label_of, value_of
from core.ui.paging import NearbyPages
from core.ui.records import RecordPages
from core.ui.steps import Step, run_step


class RecordAdmin(RecordPages, admin.ModelAdmin[Any]):
    """`roles` may open it. `menu` is its group, icon and place in the sidebar, if it has one."""

    menu: tuple[navigation.Group, str, int] | None = None
    actions = None
    change_list_template = "core/admin_list.html"
    list_per_page = 50
    preserve_filters = False
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def __init__(self, model: type[models.Model], admin_site: admin.AdminSite) -> None:
        super().__init__(model, admin_site)
        self._route = f"{self.opts.app_label}_{self.opts.model_name}"
        self.title = self.title or capfirst(self.opts.verbose_name_plural) or ""
        if self.menu:
            group, icon, order = self.menu
            url_name = f"admin:{self._route}_changelist"
            item = navigation.MenuItem(group, self.title, url_name, self.roles, icon, order)
            navigation.admin_menu.append(item)

    def visible(self, user: Any) -> QuerySet[Any]:
        return self.model._default_manager.all()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return self.visible(request.user)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.is_open_to(request.user)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        return matching(queryset, self.search_fields, search_term), False

    def get_paginator(
        self,
        request: HttpRequest,
        queryset: QuerySet[Any],
        per_page: int,
        *args: Any,
        **kwargs: Any,
    ) -> NearbyPages:
        return NearbyPages(queryset, per_page, request.GET.get(PAGE_VAR))

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return [self._list_column(column) for column in self.columns]

    def get_sortable_by(self, request: HttpRequest) -> Any:
        """Django's default looks for the columns by name, and ours have none.

        A list that grows to millions of rows sets `sortable_by = ()`.
        """
        return self.sortable_by

    def get_urls(self) -> list[URLPattern]:
        view, name = self.admin_site.admin_view, self._route
        return [
            path("", view(self.changelist_view), name=f"{name}_changelist"),
            path("<int:pk>/", view(require_safe(self.record_view)), name=f"{name}_change"),
            path("<int:pk>/<slug:slug>/", view(self.step_view), name=f"{name}_step"),
            path("<slug:slug>/", view(self.step_view), name=f"{name}_list_step"),
        ]

    def list_url(self) -> str:
        return reverse(f"admin:{self._route}_changelist")

    def record_url(self, record: models.Model) -> str:
        return reverse(f"admin:{self._route}_change", args=[record.pk])

    def step_url(self, step: Step, record: models.Model | None) -> str:
        if record is None:
            return reverse(f"admin:{self._route}_list_step", args=[step.slug])
        return reverse(f"admin:{self._route}_step", args=[record.pk, step.slug])

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        user = request.user
        response = super().changelist_view(request, self.list_context(user) | (extra_context or {}))
        context = getattr(response, "context_data", {})
        if shown := context.get("cl"):
            is_narrowed = shown.has_active_filters or shown.query
            empty = _("Nothing matches.") if is_narrowed else self.empty
            listing = self.list_table("", shown.result_list, self.model, user, empty=empty)
            listing.data["headers"] = list(result_headers(shown))
            page = shown.paginator.get_page(shown.page_num)
            context.update(section=listing, page=page, parent=self._reached_from(user))
        return response

    def _reached_from(self, user: Any) -> Link | None:
        """For a list that is in no menu, the one whose button leads to it."""
        for pages in () if self.menu else self.admin_site._registry.values():
            if not (isinstance(pages, RecordAdmin) and pages.menu and pages.is_open_to(user)):
                continue
            if any(link.url == self.list_url() for link in pages.list_links(user)):
                return Link(pages.title, pages.list_url())
        return None

    def record_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        context = self.record_context(request, self._find(request, pk))
        return TemplateResponse(request, "core/record.html", context)

    def step_view(self, request: HttpRequest, slug: str, pk: int | None = None) -> HttpResponse:
        step = self.find_step(slug, request.user, of_record=pk is not None)
        record = None if pk is None else self._find(request, pk)
        back = self.record_url(record) if record else self.list_url()
        around: dict[str, Any] = {"parent": Link(self.title, self.list_url())}
        if record:
            # Whoever decides sees what about. The template calls this only if it is shown.
            around["summary"] = lambda: self.summary(record, request.user)
        return run_step(request, step, record, back=back, around=around)

    def _find(self, request: HttpRequest, pk: int) -> models.Model:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (record := self.get_queryset(request).filter(pk=pk).first()) is None:
            raise Http404
        return record

    def _list_column(self, column: Column) -> Any:
        """Django makes the headings and the sorting from these. `list_table` makes the rows."""

        @admin.display(description=label_of(self.model, column), ordering=self._sort_by(column))
        def shown(record: models.Model) -> Any:
            return value_of(record, column)

        return shown

    def _sort_by(self, column: Column) -> str | None:
        try:
            return self.opts.get_field(column).name if isinstance(column, str) else None
        except FieldDoesNotExist:
            return str(column)
