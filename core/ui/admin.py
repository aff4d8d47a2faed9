"""The base of every admin: records are read here, and changed only by steps."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import PAGE_VAR
from django.core.exceptions import FieldDoesNotExist, PermissionDenied
from django.db import models
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.views.decorators.http import require_safe

from core.search import matching
from core.ui import navigation
from core.ui.cells import Column, cell, label_of, value_of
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
        # The first cell is the link to the record, so it holds no link of its own.
        return [
            self._list_column(column, request.user if index else None)
            for index, column in enumerate(self.columns)
        ]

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
        context = self.list_context(request.user) | (extra_context or {})
        response = super().changelist_view(request, context)
        if shown := getattr(response, "context_data", {}).get("cl"):
            response.context_data["page"] = shown.paginator.get_page(shown.page_num)  # type: ignore[attr-defined]
        return response

    def record_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        context = self.record_context(request, self._find(request, pk))
        return TemplateResponse(request, "core/record.html", context)

    def step_view(self, request: HttpRequest, slug: str, pk: int | None = None) -> HttpResponse:
        step = self.find_step(slug, request.user, of_record=pk is not None)
        record = None if pk is None else self._find(request, pk)
        back = self.record_url(record) if record else self.list_url()
        return run_step(request, step, record, back=back)

    def _find(self, request: HttpRequest, pk: int) -> models.Model:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (record := self.get_queryset(request).filter(pk=pk).first()) is None:
            raise Http404
        return record

    def _list_column(self, column: Column, visitor: Any) -> Any:
        @admin.display(description=label_of(self.model, column), ordering=self._sort_by(column))
        def shown(record: models.Model) -> str:
            return cell(value_of(record, column), visitor)

        return shown

    def _sort_by(self, column: Column) -> str | None:
        try:
            return self.opts.get_field(column).name if isinstance(column, str) else None
        except FieldDoesNotExist:
            return str(column)
