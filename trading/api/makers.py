"""Routes for market-making agreements, their daily compliance, and the public list."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import require
from core.api.base import DocumentUrlField, Input, Public, ReasonInput, RecordRoutes, creation, step
from core.filters import CompanyFilter, DaysFilter, IdFilter
from core.models import User
from trading.api.inputs import InstrumentField
from trading.models import AgreementEvent, MakerAgreement, QuotingDay
from trading.models.makers import TERMS
from trading.selectors import algorithms
from trading.selectors import makers as selectors
from trading.selectors.orders import READERS_AND_MEMBERS
from trading.services import makers
from trading.services.maker_papers import Ground


class SecondsField(serializers.FloatField):
    def to_representation(self, value: Any) -> Any:
        return value.total_seconds()


class AgreementInstrumentsInput(Input):
    instruments = serializers.ListField(
        child=InstrumentField(), min_length=1, max_length=makers.MOST_INSTRUMENTS
    )


class AgreementProposalInput(AgreementInstrumentsInput):
    min_volume = serializers.IntegerField()
    max_spread = serializers.DecimalField(12, 2, help_text="In PLN.")
    required_percent = serializers.IntegerField()
    has_no_close_links = serializers.BooleanField(required=False, help_text="Needed on the OTF.")


class AgreementConclusionInput(Input):
    has_discount = serializers.BooleanField(required=False)


class AgreementAccountsInput(Input):
    accounts = serializers.CharField(max_length=200)


class AgreementTerminationInput(ReasonInput):
    ground = serializers.ChoiceField(Ground.choices)


class MarketMakerSerializer(serializers.ModelSerializer[MakerAgreement]):
    name = serializers.CharField(source="company.name")
    instruments = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = MakerAgreement
        fields = read_only_fields = (
            "number", "name", "state", "market", "instruments", "has_discount", "concluded_at",
        )  # fmt: skip


class AgreementEventSerializer(serializers.ModelSerializer[AgreementEvent]):
    class Meta:
        model = AgreementEvent
        fields = read_only_fields = ("kind", "at")


class MakerAgreementSerializer(serializers.ModelSerializer[MakerAgreement]):
    member = serializers.CharField(source="company.code")
    instruments = serializers.ListField(child=serializers.CharField())
    events = AgreementEventSerializer(many=True)
    pdf = DocumentUrlField(source="document_id")

    class Meta:
        model = MakerAgreement
        fields = read_only_fields = (
            "id", "number", "state", "company", "member", "market", "instruments", *TERMS,
            "proposed_at", "concluded_at", "clearing_accounts", "events", "pdf",
        )  # fmt: skip


class QuotingDaySerializer(serializers.ModelSerializer[QuotingDay]):
    instrument = serializers.CharField()
    id = serializers.IntegerField(allow_null=True, help_text="Null while the session runs.")
    trading_seconds = SecondsField(source="trading_time")
    quoted_seconds = SecondsField(source="quoted_time")
    percent = serializers.DecimalField(5, 2)

    class Meta:
        model = QuotingDay
        fields = read_only_fields = (
            "id", "agreement", "instrument", "day", "trading_seconds", "quoted_seconds", "percent",
            "is_met",
        )  # fmt: skip


class RunningSessionSerializer(serializers.Serializer[Any]):
    results = QuotingDaySerializer(many=True)


class AgreementFilter(CompanyFilter):
    class Meta:
        model = MakerAgreement
        fields = ["state", "market"]


class QuotingDayFilter(DaysFilter):
    agreement = IdFilter()
    instrument = filters.CharFilter("instrument__code", "iexact")
    is_met = filters.BooleanFilter()


class AgreementRoutes(RecordRoutes):
    """Market-making agreements, and proposals of them."""

    roles = READERS_AND_MEMBERS
    serializer_class = MakerAgreementSerializer
    filterset_class = AgreementFilter
    create = creation(makers.propose, AgreementProposalInput)
    conclude = step(makers.conclude, AgreementConclusionInput, name="conclude")
    decline = step(makers.decline, ReasonInput, name="decline")
    confirm_accounts = step(
        makers.confirm_accounts, AgreementAccountsInput, name="confirm_accounts"
    )
    extend = step(makers.extend, AgreementInstrumentsInput, name="extend")
    suspend = step(makers.suspend, ReasonInput, name="suspend")
    resume = step(makers.resume, ReasonInput, name="resume")
    terminate = step(makers.terminate, AgreementTerminationInput, name="terminate")
    give_notice = step(makers.give_notice, ReasonInput, name="give_notice")

    def visible(self, user: User) -> QuerySet[MakerAgreement]:
        return selectors.agreements(user).prefetch_related("events")

    @extend_schema(responses=RunningSessionSerializer)
    @action(["get"], detail=True)
    def running(self, request: Request, **kwargs: Any) -> Response:
        """How the session that has not gone to clearing yet stands so far."""
        require(self.user, *algorithms.READERS)
        days = selectors.running_days(self.get_object())
        return Response(RunningSessionSerializer({"results": days}).data)


class QuotingDayRoutes(RecordRoutes):
    """Each market maker's share of each session with a valid two-sided quote."""

    roles = algorithms.READERS
    serializer_class = QuotingDaySerializer
    filterset_class = QuotingDayFilter

    def visible(self, user: User) -> QuerySet[QuotingDay]:
        return selectors.quoting_days(user)


class MarketMakerRoutes(mixins.ListModelMixin, Public):
    """The market makers, with their instruments and incentive scheme."""

    serializer_class = MarketMakerSerializer

    def visible(self, user: Any) -> QuerySet[MakerAgreement]:
        return selectors.public_agreements()
