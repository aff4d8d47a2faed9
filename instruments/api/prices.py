from django.db.models import QuerySet
from django.http import HttpResponseBase
from rest_framework import mixins, serializers
from rest_framework.request import Request

from core.api.base import Public, RecordRoutes, step
from core.api.files import format_asked, table_download
from core.roles import EVERYONE
from core.selectors import Visitor
from instruments import exports, selectors
from instruments.api.base import PriceInput
from instruments.filters import FixingDayFilter, IndexFilter, ResultFilter
from instruments.models import DailyResult, FixingDay, IndexValue
from instruments.services import prices


class DailyResultSerializer(serializers.ModelSerializer[DailyResult]):
    instrument = serializers.CharField(source="instrument.code")

    class Meta:
        model = DailyResult
        fields = (
            "id", "instrument", "day", "source", "settlement_price", "settlement_method",
            "computed_price", "override", "open_price", "close_price", "low_price", "high_price",
            "volume", "value", "trade_count", "open_interest", "is_published",
        )  # fmt: skip


class PriceOverrideInput(PriceInput):
    reason = serializers.CharField(source="reasons", max_length=4000)


class DailyResultRoutes(RecordRoutes):
    """One row for each series and day. `volume` and `open_interest` count contracts."""

    roles = EVERYONE
    serializer_class = DailyResultSerializer
    filterset_class = ResultFilter
    override = step(prices.override_settlement_price, PriceOverrideInput, name="override")

    def visible(self, user: Visitor) -> QuerySet[DailyResult]:
        return selectors.results(user)


class IndexValueSerializer(serializers.ModelSerializer[IndexValue]):
    class Meta:
        model = IndexValue
        fields = ["index", "day", "value"]


class IndexRoutes(mixins.ListModelMixin, Public):
    """TGe24 and TGEeua, newest first."""

    serializer_class = IndexValueSerializer
    filterset_class = IndexFilter
    ordering = ["-day", "index"]

    def visible(self, user: Visitor) -> QuerySet[IndexValue]:
        return selectors.index_values(user)

    @table_download(detail=False)
    def history(self, request: Request) -> HttpResponseBase:
        """The same values as a file."""
        values = self.filter_queryset(self.get_queryset())
        return exports.index_history(values, format_asked(request))


class FixingDaySerializer(serializers.ModelSerializer[FixingDay]):
    prices = serializers.ListField(child=serializers.DecimalField(12, 2, allow_null=True))
    missing_hours = serializers.ListField(child=serializers.IntegerField())

    class Meta:
        model = FixingDay
        fields = ["day", "is_complete", "missing_hours", "prices"]


class HourlyPriceRoutes(mixins.ListModelMixin, Public):
    """Each day's 23 to 25 fixing I prices, from midnight. A missing one is null."""

    serializer_class = FixingDaySerializer
    filterset_class = FixingDayFilter
    ordering = ["-day"]

    def visible(self, user: Visitor) -> QuerySet[FixingDay]:
        return FixingDay.objects.all()
