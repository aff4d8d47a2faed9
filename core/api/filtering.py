from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from rest_framework.exceptions import ErrorDetail, ValidationError
from rest_framework.request import Request

_NOT_FILTERS = {"cursor", "limit", "file_format"}
_FLAG_VALUES = {"", "true", "false", "1", "0"}


def check_filters(request: Request, known: Mapping[str, object]) -> None:
    """A misspelt filter is refused. Ignored, it would pass every record off as a match."""
    faults = {}
    for name, value in request.query_params.dict().items():
        is_flag = isinstance(known.get(name), filters.BooleanFilter)
        if name not in known and name not in _NOT_FILTERS:
            faults[name] = [ErrorDetail(_("There is no such field."), "unknown_field")]
        elif is_flag and str(value).lower() not in _FLAG_VALUES:
            faults[name] = [ErrorDetail(_("Write true or false."), "invalid")]
    if faults:
        raise ValidationError(faults)


class StrictFilters(filters.DjangoFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        if view.detail or not request.query_params:
            return queryset
        filterset = self.get_filterset_class(view, queryset)
        check_filters(request, filterset.base_filters if filterset else {})
        return super().filter_queryset(request, queryset, view)
