from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import ComputedRoutes, DocumentUrlField, Input, RecordRoutes, creation, step
from core.models import User
from instruments.profiles import hours_of
from trading.models import DeliverySchedule, ScheduleLine
from trading.models.delivery import DELIVERY_MARKETS
from trading.selectors import delivery as selectors
from trading.selectors.orders import READERS, READERS_AND_MEMBERS
from trading.services import delivery


class DeliveryScheduleSerializer(serializers.ModelSerializer[DeliverySchedule]):
    file = DocumentUrlField(source="file_id")

    class Meta:
        model = DeliverySchedule
        fields = (
            "id", "market", "day", "revision", "state", "issued_at", "file", "sent_at", "reference",
        )  # fmt: skip


class DeliveryDayInput(Input):
    market = serializers.ChoiceField(DELIVERY_MARKETS)
    day = serializers.DateField()


class SendingInput(Input):
    reference = serializers.CharField(max_length=100, required=False, allow_blank=True)


class DeliveryScheduleRoutes(RecordRoutes):
    """Each version of each day's file for the grid operator."""

    roles = READERS
    serializer_class = DeliveryScheduleSerializer
    create = creation(delivery.issue, DeliveryDayInput)
    send = step(delivery.record_sending, SendingInput, name="send")

    def visible(self, user: User) -> QuerySet[DeliverySchedule]:
        return selectors.schedules(user)


class ScheduleLineSerializer(serializers.ModelSerializer[ScheduleLine]):
    market = serializers.ChoiceField(DELIVERY_MARKETS, source="schedule.market")
    day = serializers.DateField(source="schedule.day")
    revision = serializers.IntegerField(source="schedule.revision")
    state = serializers.ChoiceField(DeliverySchedule.State.choices, source="schedule.state")

    class Meta:
        model = ScheduleLine
        fields = ("id", "market", "day", "revision", "state", "company", "code", "net_mw")


class ScheduleLineRoutes(RecordRoutes):
    """Members' parts of the schedules. `net_mw` is bought less sold, for each hour of the day."""

    roles = READERS_AND_MEMBERS
    serializer_class = ScheduleLineSerializer
    filterset_fields = ["company"]

    def visible(self, user: User) -> QuerySet[ScheduleLine]:
        return selectors.schedule_lines(user)


class DeliveryForecastSerializer(serializers.Serializer[Any]):
    company = serializers.IntegerField()
    code = serializers.CharField(allow_blank=True)
    starts_at = serializers.DateTimeField(help_text="When the day's first hour starts.")
    net_mw = serializers.ListField(child=serializers.IntegerField())


class DeliveryForecastRoutes(ComputedRoutes):
    """Any day's net hours from the trades that stand now. A member gets its own."""

    roles = READERS_AND_MEMBERS
    serializer_class = DeliveryForecastSerializer
    query = DeliveryDayInput

    @extend_schema(parameters=[DeliveryDayInput])
    def list(self, request: Request) -> Response:
        return super().list(request)

    def rows(self) -> Any:
        asked = self.asked(DeliveryDayInput)
        lines = selectors.forecast(self.user, **asked)
        start = hours_of(**asked)[0]
        return [
            {
                "company": each.company_id,
                "code": each.code,
                "starts_at": start,
                "net_mw": each.net_mw,
            }
            for each in lines
        ]
