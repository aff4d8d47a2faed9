from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import DocumentUrlField, Input, ReasonInput, RecordRoutes, step
from core.filters import DaysFilter
from core.models import Document, User
from core.venues import Market
from oversight.models import Report
from oversight.selectors import reports
from oversight.services import register


class ReadableFileField(DocumentUrlField):
    def get_attribute(self, instance: Report) -> Document | None:
        return reports.readable_file(instance, self.context["request"].user)


class ReportSerializer(serializers.ModelSerializer[Report]):
    title = serializers.CharField(read_only=True)
    body = serializers.CharField(read_only=True)
    file = ReadableFileField(help_text="Null if it holds personal data that is not for the caller.")
    filename = serializers.CharField(source="document.filename", read_only=True)
    sha256 = serializers.SerializerMethodField(help_text="Null for a file that is kept encrypted.")

    class Meta:
        model = Report
        fields = read_only_fields = (
            "id", "kind", "recipient", "title", "body", "market", "day", "produced_at",
            "collected_at", "delivery_note", "file", "filename", "sha256",
        )  # fmt: skip

    def get_sha256(self, report: Report) -> str | None:
        return None if report.document.is_encrypted else report.document.sha256


class ReportFilter(DaysFilter):
    kind = filters.ChoiceFilter(choices=Report.Kind.choices)
    recipient = filters.ChoiceFilter(choices=Report.Recipient.choices)
    is_collected = filters.BooleanFilter("collected_at", "isnull", exclude=True)


class DisturbanceInput(Input):
    market = serializers.ChoiceField(Market.choices, required=False)
    started_at = serializers.DateTimeField()
    description = serializers.CharField(max_length=4000)


class ReportRoutes(RecordRoutes):
    """What is owed to KNF, URE and the clearing house. Each of them sees only its own."""

    roles = reports.READERS
    serializer_class = ReportSerializer
    filterset_class = ReportFilter
    deliver = step(register.record_delivery, ReasonInput, name="deliver")

    def visible(self, user: User) -> QuerySet[Report]:
        return reports.reports(user)

    @extend_schema(request=DisturbanceInput, responses={201: ReportSerializer})
    @action(["post"], detail=False)
    def disturbance(self, request: Request) -> Response:
        """Tell KNF of a disturbance of a session or of the exchange's systems."""
        given = self.read(DisturbanceInput)
        return self.reply(register.report_disturbance(actor=self.user, **given), 201)
