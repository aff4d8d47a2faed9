from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.api.base import (
    ComputedRoutes,
    DocumentUrlField,
    Input,
    ReasonInput,
    RecordRoutes,
    step,
)
from core.api.rulebook import RuleSerializer
from core.filters import DaysFilter, IdFilter
from core.models import User
from core.selectors import rules_in_force
from core.venues import Market
from oversight.models import Alert, SurveillanceCase, SurveillanceNote
from oversight.rules.surveillance import THRESHOLDS
from oversight.selectors import surveillance
from oversight.services import surveillance_cases as cases


class SurveillanceNoteSerializer(serializers.ModelSerializer[SurveillanceNote]):
    author = serializers.CharField(source="author.full_name")

    class Meta:
        model = SurveillanceNote
        fields = ("written_at", "author", "text")


class SurveillanceCaseSerializer(serializers.ModelSerializer[SurveillanceCase]):
    company = serializers.IntegerField(source="member_id")
    notes = SurveillanceNoteSerializer(many=True)
    report_pdf = DocumentUrlField(source="document_id")

    class Meta:
        model = SurveillanceCase
        fields = (
            "id", "number", "state", "market", "company", "alerts", "notes", "opened_at",
            "closed_at", "reason", "report_pdf",
        )  # fmt: skip


class AlertSerializer(serializers.ModelSerializer[Alert]):
    instrument = serializers.CharField(source="instrument.code")
    company = serializers.IntegerField(source="member_id")
    other_company = serializers.IntegerField(source="other_member_id", allow_null=True)
    trades = serializers.ListField(child=serializers.IntegerField(), source="trade_ids")

    class Meta:
        model = Alert
        fields = (
            "id", "pattern", "instrument", "day", "company", "other_company", "raised_at",
            "last_seen_at", "figures", "thresholds", "trades", "pulled_orders", "case",
        )  # fmt: skip


class AlertFilter(DaysFilter):
    pattern = filters.ChoiceFilter(choices=Alert.Pattern.choices)
    market = filters.ChoiceFilter("instrument__market", choices=Market.choices)
    company = IdFilter("member")
    is_new = filters.BooleanFilter("case", "isnull")


class SurveillanceCaseFilter(filters.FilterSet):
    company = IdFilter("member")


class TakeUpInput(Input):
    case = serializers.PrimaryKeyRelatedField(
        queryset=SurveillanceCase.objects.all(), required=False
    )


class SurveillanceNoteInput(Input):
    text = serializers.CharField(max_length=4000)


class AlertRoutes(RecordRoutes):
    """What the detectors found. Never shown to a member."""

    roles = surveillance.READERS
    serializer_class = AlertSerializer
    filterset_class = AlertFilter
    open_case = step(
        cases.open_case, TakeUpInput, name="open_case", replies=SurveillanceCaseSerializer
    )
    dismiss = step(
        cases.dismiss_alert, ReasonInput, name="dismiss", replies=SurveillanceCaseSerializer
    )

    def visible(self, user: User) -> QuerySet[Alert]:
        return surveillance.alerts(user)


class SurveillanceCaseRoutes(RecordRoutes):
    """Inquiries into alerts. Never shown to a member."""

    roles = surveillance.READERS
    serializer_class = SurveillanceCaseSerializer
    filterset_class = SurveillanceCaseFilter
    note = step(cases.add_note, SurveillanceNoteInput, name="note")
    dismiss = step(cases.dismiss, ReasonInput, name="dismiss")
    report = step(cases.report, ReasonInput, name="report")

    def visible(self, user: User) -> QuerySet[SurveillanceCase]:
        return surveillance.cases(user).prefetch_related("alerts", "notes__author")


class ThresholdRoutes(ComputedRoutes):
    """The detectors' thresholds in force. They are changed through `amendments/`."""

    roles = surveillance.READERS
    serializer_class = RuleSerializer

    def rows(self) -> Any:
        keys = {parameter.key for parameter in THRESHOLDS.values()}
        return [rule for rule in rules_in_force(visitor=self.user) if rule.parameter in keys]
