"""Market data for everyone (SZO §56). What the Board withholds is left out."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django_filters import rest_framework as filters
from rest_framework import mixins, serializers
from rest_framework.request import Request

from core.api.base import Public, RecordRoutes
from core.api.files import format_asked, table_download
from core.calendar import today
from core.filters import DaysFilter
from core.venues import Market
from instruments import selectors as instruments
from instruments.models import DailyResult, Instrument
from trading import exports
from trading.api.instruments import QuoteSerializer
from trading.api.submissions import EventReportSerializer
from trading.models import EventReport, Session, Trade
from trading.selectors import sessions, submissions
from trading.services.publication import FIGURES


class PublicSessionSerializer(serializers.ModelSerializer[Session]):
    class Meta:
        model = Session
        fields = read_only_fields = (
            "id", "market", "day", "state", "opened_at", "closed_at", "revision", "is_withheld",
            "withheld_until",
        )  # fmt: skip


class PublicSessionRoutes(Public, RecordRoutes):
    """Sessions. Their results are final once the state is `handed_over`."""

    serializer_class = PublicSessionSerializer

    def visible(self, user: Any) -> QuerySet[Session]:
        return Session.objects.defer("closing_quotes")


class MarketDataFilter(DaysFilter):
    market = filters.ChoiceFilter("instrument__market", choices=Market.choices)
    instrument = filters.CharFilter("instrument__code", "iexact")


class PublicResultSerializer(serializers.ModelSerializer[DailyResult]):
    instrument = serializers.CharField()

    class Meta:
        model = DailyResult
        fields = read_only_fields = ("day", "instrument", *FIGURES)


class PublicResultRoutes(mixins.ListModelMixin, Public):
    """Each series' daily result. Volumes and open interest count contracts."""

    serializer_class = PublicResultSerializer
    filterset_class = MarketDataFilter

    def visible(self, user: Any) -> QuerySet[DailyResult]:
        return instruments.results(user)

    @table_download(detail=False)
    def file(self, request: Request) -> HttpResponseBase:
        """The same results as CSV or XLSX."""
        results = self.filter_queryset(self.get_queryset())
        return exports.results_table("results", results, format_asked(request))


class PublicTradeSerializer(serializers.ModelSerializer[Trade]):
    instrument = serializers.CharField()

    class Meta:
        model = Trade
        fields = read_only_fields = (
            "number", "day", "concluded_at", "instrument", "price", "volume", "value", "phase",
            "state",
        )  # fmt: skip


class PublicTradeRoutes(mixins.ListModelMixin, Public):
    """Every trade, with neither party."""

    serializer_class = PublicTradeSerializer
    filterset_class = MarketDataFilter

    def visible(self, user: Any) -> QuerySet[Trade]:
        return sessions.tape(user)

    @table_download(detail=False)
    def file(self, request: Request) -> HttpResponseBase:
        """The trades that stand, as CSV or XLSX."""
        trades = self.filter_queryset(self.get_queryset())
        return exports.trades_table("trades", trades, format_asked(request))


class PublicQuoteRoutes(mixins.ListModelMixin, Public):
    """The five best levels of each series quoted today."""

    serializer_class = QuoteSerializer
    filterset_fields = ["code"]

    def visible(self, user: Any) -> QuerySet[Instrument]:
        withheld = Session.objects.filter(is_withheld=True).values("market")
        series = Instrument.objects.quoted_on(today()).exclude(market__in=withheld)
        return instruments.with_reference_price(series.select_related("book"), today())


class PublicEventReportRoutes(Public, RecordRoutes):
    """Members' reports of price-sensitive events."""

    serializer_class = EventReportSerializer

    def visible(self, user: Any) -> QuerySet[EventReport]:
        return submissions.event_reports()
