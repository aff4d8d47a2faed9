"""Routes for the register of algorithms, conformance tests and order-to-trade ratios."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from brokers.selectors import supervising_brokers
from core.api.base import Input, ReasonInput, RecordRoutes, creation, step
from core.filters import CompanyFilter
from core.models import User
from core.venues import Market
from trading.filters import RatioFilter
from trading.models import Algorithm, AlgorithmDeclaration, ConformanceTest, OrderRatio
from trading.models.orders import CODE_LENGTH
from trading.selectors import algorithms as selectors
from trading.services import algorithms, conformance


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=4000, **options)


class SupervisorField(serializers.CharField):
    """The login of one of the caller's own supervising brokers."""

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        login = super().run_validation(*args, **kwargs)
        own = supervising_brokers(self.context["request"].user.company_id or 0)
        if broker := own.filter(username__iexact=login).first():
            return broker
        message = _("None of your supervising brokers has this login.")
        raise serializers.ValidationError(message, "supervisor_required")


class AlgorithmSupervisorInput(Input):
    supervisor = SupervisorField()


class AlgorithmDeclarationInput(Input):
    version = serializers.CharField(max_length=50)
    tested_on = serializers.DateField()
    tests = _text(help_text="How it was tested.")
    is_tested = serializers.BooleanField(help_text="The declaration itself. It must be true.")


class AlgorithmInput(AlgorithmSupervisorInput, AlgorithmDeclarationInput):
    code = serializers.CharField(max_length=CODE_LENGTH)
    purpose = _text()
    markets = serializers.ListField(
        child=serializers.ChoiceField(Market.choices), max_length=len(Market)
    )
    regulators_informed_on = serializers.DateField(required=False, allow_null=True)


class AlgorithmChangeInput(AlgorithmDeclarationInput):
    change = _text()


class ConformanceRequestInput(Input):
    software = serializers.CharField(max_length=200)


class ConformanceScheduleInput(Input):
    scheduled_for = serializers.DateTimeField()
    instructions = _text()


class ConformanceResultInput(ConformanceRequestInput):
    has_passed = serializers.BooleanField()
    findings = _text()


class ConformanceDecisionInput(Input):
    allow = serializers.BooleanField()
    reason = _text(required=False, allow_blank=True)


class AlgorithmDeclarationSerializer(serializers.ModelSerializer[AlgorithmDeclaration]):
    class Meta:
        model = AlgorithmDeclaration
        fields = read_only_fields = ("version", "tested_on", "tests", "change", "declared_at")


class AlgorithmSerializer(serializers.ModelSerializer[Algorithm]):
    member = serializers.CharField(source="company.code")
    supervisor = serializers.CharField(source="supervisor.username")
    declarations = AlgorithmDeclarationSerializer(many=True)

    class Meta:
        model = Algorithm
        fields = read_only_fields = (
            "id", "code", "state", "reason", "company", "member", "purpose", "markets",
            "supervisor", "regulators_informed_on", "notified_at", "registered_at", "declarations",
        )  # fmt: skip


class ConformanceTestSerializer(serializers.ModelSerializer[ConformanceTest]):
    member = serializers.CharField(source="company.code")

    class Meta:
        model = ConformanceTest
        fields = read_only_fields = (
            "id", "state", "company", "member", "software", "requested_at", "scheduled_for",
            "instructions", "has_passed", "findings",
        )  # fmt: skip


class OrderRatioSerializer(serializers.ModelSerializer[OrderRatio]):
    member = serializers.CharField(source="company.code")
    instrument = serializers.CharField()
    by_number = serializers.DecimalField(None, 2)
    by_volume = serializers.DecimalField(None, 2)
    is_exceeded = serializers.BooleanField()

    class Meta:
        model = OrderRatio
        fields = read_only_fields = (
            "id", "company", "member", "instrument", "day", "orders", "executed_orders",
            "by_number", "max_by_number", "order_volume", "traded_volume", "by_volume",
            "max_by_volume", "is_exceeded",
        )  # fmt: skip


class AlgorithmFilter(CompanyFilter):
    class Meta:
        model = Algorithm
        fields = ["state", "code"]


class ConformanceTestFilter(CompanyFilter):
    class Meta:
        model = ConformanceTest
        fields = ["state"]


class MemberRatioFilter(CompanyFilter, RatioFilter):
    pass


class AlgorithmRoutes(RecordRoutes):
    """The register of algorithms."""

    roles = selectors.READERS
    serializer_class = AlgorithmSerializer
    filterset_class = AlgorithmFilter
    create = creation(algorithms.notify, AlgorithmInput)
    declare_change = step(algorithms.declare_change, AlgorithmChangeInput, name="declare_change")
    name_supervisor = step(
        algorithms.name_supervisor, AlgorithmSupervisorInput, name="name_supervisor"
    )
    withdraw = step(algorithms.withdraw, ReasonInput, name="withdraw")
    register = step(algorithms.register, name="register")
    refuse = step(algorithms.refuse, ReasonInput, name="refuse")
    suspend = step(algorithms.suspend, ReasonInput, name="suspend")
    reinstate = step(algorithms.reinstate, ReasonInput, name="reinstate")

    def visible(self, user: User) -> QuerySet[Algorithm]:
        return selectors.algorithms(user).prefetch_related("declarations")


class ConformanceTestRoutes(RecordRoutes):
    """Tests of the software with which members connect to the OTF."""

    roles = selectors.READERS
    serializer_class = ConformanceTestSerializer
    filterset_class = ConformanceTestFilter
    create = creation(conformance.request_test, ConformanceRequestInput)
    schedule = step(conformance.schedule, ConformanceScheduleInput, name="schedule")
    record_result = step(conformance.record_result, ConformanceResultInput, name="record_result")
    decide = step(conformance.decide, ConformanceDecisionInput, name="decide")
    withdraw = step(conformance.withdraw, ReasonInput, name="withdraw")

    def visible(self, user: User) -> QuerySet[ConformanceTest]:
        return selectors.conformance_tests(user)


class OrderRatioRoutes(RecordRoutes):
    """Order-to-trade ratios for each member, instrument and session."""

    roles = selectors.READERS
    serializer_class = OrderRatioSerializer
    filterset_class = MemberRatioFilter

    def visible(self, user: User) -> QuerySet[OrderRatio]:
        return selectors.ratios(user)
