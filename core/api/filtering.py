from collections.abc import Mapping
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from django_filters.filterset import filterset_factory
from django_filters.utils import get_model_field
from rest_framework.exceptions import ErrorDetail, ValidationError
from rest_framework.request import Request

from core.filters import CompanyFilter, DayFilter

# Not `company`: some records hide theirs, and a filter would give it away.
COMMON_FILTERS = ("state", "market", "venue", "instrument", "day")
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


def _common_filters(name: str, path: str, column: Any) -> dict[str, filters.Filter]:
    if name == "day":
        days = {"day": "exact", "day_from": "gte", "day_to": "lte"}
        return {each: DayFilter(path, lookup) for each, lookup in days.items()}
    if name == "instrument":
        return {name: filters.CharFilter(f"{path}__code" if column.is_relation else path, "iexact")}
    return {name: filters.ChoiceFilter(path, choices=column.choices)}


@cache
def _filterset_of(model: Any, names: tuple[str, ...]) -> Any:
    base: Any = CompanyFilter if "company" in names else filters.FilterSet
    return filterset_factory(model, base, names)


@cache
def _with_common_filters(own: Any, serializer: Any, model: Any) -> Any:
    added: dict[str, filters.Filter] = {}
    shown = serializer().fields
    for name in (name for name in COMMON_FILTERS if name in shown):
        path = shown[name].source.replace(".", "__")
        if column := get_model_field(model, path):
            added |= _common_filters(name, path, column)
    added = {name: each for name, each in added.items() if name not in own.base_filters}
    return type(own.__name__, (own,), added)


class StrictFilters(filters.DjangoFilterBackend):
    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        """The route's own filters, and a common one for each such column that its records show."""
        own = getattr(view, "filterset_class", None) or filters.FilterSet
        if names := getattr(view, "filterset_fields", None):
            own = _filterset_of(queryset.model, tuple(names))
        return _with_common_filters(own, view.get_serializer_class(), queryset.model)

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        if view.detail or not request.query_params:
            return queryset
        check_filters(request, self.get_filterset_class(view, queryset).base_filters)
        return super().filter_queryset(request, queryset, view)
