"""The base of every admin: records are read here, and changed only by steps."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import FieldDoesNotExist, PermissionDenied
from django.db import models
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.text import capfirst
from django.views.decorators.http import require_safe
from unfold.admin import ModelAdmin

from core.ui import navigation
from core.ui.cells import Column, cell, label_of, value_of
from core.ui.records import RecordPages
from core.ui.steps import Step, run_step


def admin_frame(request: HttpRequest) -> dict[str, Any]:
    """The context for a hand-written admin page, whose template extends `core/admin.html`."""
    return admin.site.each_context(request) | {"frame": "core/admin.html"}


class RecordAdmin(RecordPages, ModelAdmin):
    """`roles` may open it. `menu` is its group, icon and place in the sidebar, if it has one."""

    menu: tuple[navigation.Group, str, int] | None = None
    actions = None
    change_list_template = "core/admin_list.html"
    list_per_page = 50
    show_full_result_count = False

    def __init__(self, model: type[models.Model], admin_site: admin.AdminSite) -> None:
        super().__init__(model, admin_site)
        self._route = f"{self.opts.app_label}_{self.opts.model_name}"
        if self.menu:
            group, icon, order = self.menu
            label = capfirst(self.opts.verbose_name_plural) or ""
            url_name = f"admin:{self._route}_changelist"
            item = navigation.MenuItem(group, label, url_name, self.roles, icon, order)
            navigation.admin_menu.append(item)

    def visible(self, user: Any) -> QuerySet[Any]:
        return self.model._default_manager.all()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return self.visible(request.user)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return getattr(request.user, "role", None) in self.roles

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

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

    def step_url(self, step: Step, record: models.Model | None) -> str:
        if record is None:
            return reverse(f"admin:{self._route}_list_step", args=[step.slug])
        return reverse(f"admin:{self._route}_step", args=[record.pk, step.slug])

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        context = {
            "title": capfirst(self.opts.verbose_name_plural),
            "buttons": self.buttons(None, request.user),
        }
        return super().changelist_view(request, context | (extra_context or {}))

    def record_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self._find(request, pk)
        context = self._frame(request, record) | self.record_context(request, record)
        return TemplateResponse(request, "core/record.html", context)

    def step_view(self, request: HttpRequest, slug: str, pk: int | None = None) -> HttpResponse:
        if pk is None:
            record, back = None, reverse(f"admin:{self._route}_changelist")
        else:
            record, back = (
                self._find(request, pk),
                reverse(f"admin:{self._route}_change", args=[pk]),
            )
        step = self.find_step(slug, record)
        return run_step(request, step, record, back=back, frame=self._frame(request, record))

    def _find(self, request: HttpRequest, pk: int) -> models.Model:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (record := self.get_queryset(request).filter(pk=pk).first()) is None:
            raise Http404
        return record

    def _frame(self, request: HttpRequest, record: models.Model | None) -> dict[str, Any]:
        return admin_frame(request) | {"opts": self.opts, "original": record}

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
