"""The filters that lists share, so that one question has one name on every page and route."""

from django import forms
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters
from django_filters.widgets import BooleanWidget
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field

from core.forms import DayField


@extend_schema_field(OpenApiTypes.INT)
class IdFilter(filters.Filter):
    field_class = forms.IntegerField


class FlagWidget(BooleanWidget):
    def __init__(self) -> None:
        super().__init__()
        self.choices = [("", _("all")), ("true", _("yes")), ("false", _("no"))]


class DayFilter(filters.DateFilter):
    field_class = DayField


class DaysFilter(filters.FilterSet):
    """For records with a `day`. Both ends are included."""

    day_from = DayFilter("day", "gte", label=_("From the day"))
    day_to = DayFilter("day", "lte", label=_("Until the day"))


class CompanyFilter(filters.FilterSet):
    """Only for records that show their company to whoever may read them."""

    company = IdFilter()
