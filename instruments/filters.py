"""Filters that the portal and the API share."""

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters

from core.filters import DaysFilter
from core.venues import Market
from instruments import selectors
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import DailyResult, FixingDay, Instrument, Suspension
from instruments.models.indices import Index


class InstrumentFilter(filters.FilterSet):
    market = filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    product = filters.ChoiceFilter(label=_("Product"), choices=Product.choices)
    period_kind = filters.ChoiceFilter(label=_("Delivery period"), choices=PeriodKind.choices)
    state = filters.ChoiceFilter(label=_("State"), choices=Instrument.State.choices)


class SeriesFilter(InstrumentFilter):
    is_idle = filters.BooleanFilter(method="by_idleness", label="Quoted, and long without a trade")

    def by_idleness(
        self, found: QuerySet[Instrument], name: str, is_idle: bool
    ) -> QuerySet[Instrument]:
        idle = selectors.idle_instruments().values("pk")
        return found.filter(pk__in=idle) if is_idle else found.exclude(pk__in=idle)


class SuspensionFilter(filters.FilterSet):
    instrument = filters.CharFilter("instrument__code", "iexact")
    is_in_force = filters.BooleanFilter("ended_at", "isnull")

    class Meta:
        model = Suspension
        fields = ["ground"]


class ResultFilter(DaysFilter):
    instrument = filters.CharFilter("instrument__code", "iexact")

    class Meta:
        model = DailyResult
        fields = ["day", "source"]


class IndexFilter(DaysFilter):
    index = filters.ChoiceFilter(label=_("Index"), choices=Index.choices)


class FixingDayFilter(DaysFilter):
    class Meta:
        model = FixingDay
        fields = ["is_complete"]
