from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from rest_framework import serializers
from rest_framework.request import Request

from core.api.base import Input, Public, ReasonInput, RecordRoutes, step
from core.api.files import format_asked, table_download
from core.api.records import ResolutionSerializer
from core.roles import EVERYONE, Role
from core.selectors import Visitor
from instruments import exports, selectors
from instruments.api.base import PriceInput, drafting
from instruments.filters import InstrumentFilter, SeriesFilter, SuspensionFilter
from instruments.grounds import Ground
from instruments.models import AnnouncedPrice, Instrument, Suspension
from instruments.services import prices, suspensions, trading_days


class SeriesSerializer(serializers.ModelSerializer[Instrument]):
    unit = serializers.CharField()
    last_settlement_price = serializers.DecimalField(12, 2, allow_null=True)
    last_traded_on = serializers.DateField(allow_null=True)

    class Meta:
        model = Instrument
        fields = (
            "code", "state", "product", "market", "venue", "period_kind", "delivery_start",
            "delivery_end", "contract_size", "unit", "first_trading_day", "last_trading_day",
            "last_settlement_price", "last_traded_on", "final_settlement_price", "removed_at",
            "removal_ground",
        )  # fmt: skip


class InstrumentSuspensionSerializer(serializers.ModelSerializer[Suspension]):
    instrument = serializers.CharField(source="instrument.code")

    class Meta:
        model = Suspension
        fields = (
            "id", "instrument", "ground", "legal_basis", "reason", "started_at", "until",
            "released_at", "ended_at", "resolution",
        )  # fmt: skip


class AnnouncedPriceSerializer(serializers.ModelSerializer[AnnouncedPrice]):
    instrument = serializers.CharField(source="instrument.code")

    class Meta:
        model = AnnouncedPrice
        fields = ["instrument", "day", "price", "announced_at"]


class SeriesRemovalInput(ReasonInput):
    ground = serializers.ChoiceField(Ground.choices)


class SeriesSuspensionInput(SeriesRemovalInput):
    until = serializers.DateTimeField(required=False, allow_null=True)


class TradingDaysInput(Input):
    first_trading_day = serializers.DateField(required=False)
    last_trading_day = serializers.DateField(required=False)
    reason = serializers.CharField(source="reasons", max_length=4000)


class ReadableSeries(RecordRoutes):
    serializer_class = SeriesSerializer
    filterset_class: Any = InstrumentFilter
    lookup_field = "code__iexact"
    lookup_url_kwarg = "code"
    lookup_value_regex = "[A-Za-z0-9_-]{1,30}"
    ordering = ["code"]

    def visible(self, user: Visitor) -> QuerySet[Instrument]:
        return selectors.instruments(user)

    @table_download(detail=True)
    def history(self, request: Request, code: str) -> HttpResponseBase:
        """The series' daily results as a file."""
        results = selectors.results(request.user)
        return exports.price_history(self.get_object(), results, format_asked(request))


class PublicSeriesRoutes(Public, ReadableSeries):
    """Every series, with its terms and its last published price."""


class SeriesRoutes(ReadableSeries):
    """Every series, and the exchange's decisions on it."""

    roles = EVERYONE
    filterset_class = SeriesFilter
    announce = step(
        prices.announce_reference_price,
        PriceInput,
        name="announce",
        replies=AnnouncedPriceSerializer,
    )
    trading_days = step(
        drafting(trading_days.draft_trading_days),
        TradingDaysInput,
        name="trading_days",
        replies=ResolutionSerializer,
    )
    suspend = step(
        suspensions.suspend,
        SeriesSuspensionInput,
        name="suspend",
        replies=InstrumentSuspensionSerializer,
        roles={Role.BOARD, Role.CHAIR},
    )
    remove = step(suspensions.remove, SeriesRemovalInput, name="remove")


class ReadableSuspensions(RecordRoutes):
    serializer_class = InstrumentSuspensionSerializer
    filterset_class = SuspensionFilter

    def visible(self, user: Visitor) -> QuerySet[Suspension]:
        return selectors.suspensions()


class PublicSuspensionRoutes(Public, ReadableSuspensions):
    """Suspensions of series, past and present."""


class SuspensionRoutes(ReadableSuspensions):
    """Suspensions of series, and the steps that end them."""

    roles = EVERYONE
    release = step(suspensions.release, ReasonInput, name="release")
    resume = step(suspensions.resume, ReasonInput, name="resume")
