from django.db.models import QuerySet
from rest_framework import serializers

from core.api.base import Input, ReasonInput, RecordRoutes, creation, step
from core.models import User
from core.roles import EVERYONE, Role
from core.venues import Market
from instruments.models import Instrument
from instruments.selectors import instrument_by_code
from trading.api.instruments import TermInput
from trading.models import EventReport, TermRequest
from trading.selectors import submissions as selectors
from trading.selectors.orders import OVERSEERS
from trading.services import submissions


class TermRequestInput(TermInput, ReasonInput):
    instrument = serializers.CharField(max_length=40)
    value = serializers.DecimalField(max_digits=12, decimal_places=2)

    def validate_instrument(self, code: str) -> Instrument:
        return instrument_by_code(code)


class TermRequestSerializer(serializers.ModelSerializer[TermRequest]):
    instrument = serializers.CharField()

    class Meta:
        model = TermRequest
        fields = read_only_fields = (
            "id", "state", "company", "instrument", "term", "value", "reason", "filed_at",
            "decided_at", "answer",
        )  # fmt: skip


class TermRequestRoutes(RecordRoutes):
    """Members' requests for another band or cap (OTF §73.3)."""

    roles = OVERSEERS | {Role.MEMBER}
    serializer_class = TermRequestSerializer
    filterset_fields = ["company"]
    create = creation(submissions.request_term, TermRequestInput)
    grant = step(submissions.grant_request, name="grant")
    refuse = step(submissions.refuse_request, ReasonInput, name="refuse")

    def visible(self, user: User) -> QuerySet[TermRequest]:
        return selectors.term_requests(user)


class EventReportInput(Input):
    market = serializers.ChoiceField(Market.choices)
    title = serializers.CharField(max_length=200)
    description = serializers.CharField(max_length=4000)
    starts_at = serializers.DateTimeField()
    ends_at = serializers.DateTimeField(required=False, allow_null=True)


class EventReportSerializer(serializers.ModelSerializer[EventReport]):
    company_name = serializers.CharField(source="company.name")

    class Meta:
        model = EventReport
        fields = read_only_fields = (
            "id", "company_name", "market", "title", "description", "starts_at", "ends_at",
            "published_at",
        )  # fmt: skip


class EventReportRoutes(RecordRoutes):
    """Members' reports of price-sensitive events."""

    roles = EVERYONE
    serializer_class = EventReportSerializer
    create = creation(submissions.report_event, EventReportInput)

    def visible(self, user: User) -> QuerySet[EventReport]:
        return selectors.event_reports()
