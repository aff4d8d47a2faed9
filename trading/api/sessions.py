"""Sessions, the schedule, confirmations and positions."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core import selectors as core
from core.api.base import (
    ComputedRoutes,
    DocumentUrlField,
    ReasonInput,
    RecordRoutes,
    creation,
    step,
)
from core.filters import CompanyFilter, IdFilter
from core.models import Document, User
from core.roles import EVERYONE
from core.venues import Market
from trading.api.instruments import HaltInput, amount
from trading.models import ScheduleChange, Session
from trading.selectors.orders import READERS, READERS_AND_MEMBERS
from trading.selectors.positions import open_positions
from trading.services import hours, publication, settlement


class ScheduleInput(ReasonInput):
    market = serializers.ChoiceField(Market.choices)
    first_day = serializers.DateField()
    last_day = serializers.DateField(required=False, allow_null=True)
    days = serializers.ChoiceField(ScheduleChange.Days.choices, required=False)
    opens = serializers.TimeField()
    closes = serializers.TimeField()
    opening_fixing_minutes = serializers.IntegerField(min_value=0, max_value=240, default=0)
    closing_fixing_minutes = serializers.IntegerField(min_value=0, max_value=240, default=0)


class ScheduleChangeSerializer(serializers.ModelSerializer[ScheduleChange]):
    class Meta:
        model = ScheduleChange
        fields = read_only_fields = (
            "id", "market", "first_day", "last_day", "days", "opens", "closes",
            "opening_fixing_minutes", "closing_fixing_minutes", "decided_at", "resolution",
        )  # fmt: skip


class ScheduleChangeRoutes(RecordRoutes):
    """The Board's hours. Where several changes cover a day, the newest holds."""

    roles = EVERYONE
    serializer_class = ScheduleChangeSerializer
    create = creation(hours.change_schedule, ScheduleInput)

    def visible(self, user: User) -> QuerySet[ScheduleChange]:
        return ScheduleChange.objects.all()


class SessionSerializer(serializers.ModelSerializer[Session]):
    clearing_file = DocumentUrlField(source="clearing_file_id")

    class Meta:
        model = Session
        fields = read_only_fields = (
            "id", "market", "day", "state", "opened_at", "closed_at", "revision", "is_withheld",
            "withheld_until", "hand_over_at", "handed_over_at", "clearing_file",
        )  # fmt: skip


class SessionRoutes(RecordRoutes):
    """Sessions for staff and the clearing house, which takes each one's `clearing_file`."""

    roles = READERS
    serializer_class = SessionSerializer
    hand_over = step(settlement.hand_over, name="hand_over")
    delay_publication = step(publication.delay_publication, HaltInput, name="delay_publication")
    resume_publication = step(publication.resume_publication, name="resume_publication")

    def visible(self, user: User) -> QuerySet[Session]:
        return Session.objects.defer("closing_quotes")


class ConfirmationSerializer(serializers.ModelSerializer[Document]):
    session = serializers.IntegerField(source="about_id")
    file = DocumentUrlField(source="pk")

    class Meta:
        model = Document
        fields = read_only_fields = (
            "id", "session", "company", "title", "media_type", "created_at", "file",
        )  # fmt: skip


class ConfirmationFilter(CompanyFilter):
    session = IdFilter("about_id")
    media_type = filters.CharFilter()
    since = filters.IsoDateTimeFilter("created_at", "gte")
    until = filters.IsoDateTimeFilter("created_at", "lt")


class ConfirmationRoutes(RecordRoutes):
    """Trade confirmations, as PDF and CSV. A session's later one replaces the earlier."""

    roles = READERS_AND_MEMBERS
    serializer_class = ConfirmationSerializer
    filterset_class = ConfirmationFilter

    def visible(self, user: User) -> QuerySet[Document]:
        return core.documents(user).filter(kind__startswith="trade_confirmation").defer("facts")


class PositionSerializer(serializers.Serializer[Any]):
    company = serializers.IntegerField()
    instrument = serializers.CharField()
    account = serializers.CharField()
    bought = serializers.IntegerField()
    sold = serializers.IntegerField()
    net = serializers.IntegerField()
    net_value = amount(help_text="The value bought less the value sold.")


class PositionRoutes(ComputedRoutes):
    """Positions in series whose delivery has not ended, in contracts."""

    roles = READERS_AND_MEMBERS
    serializer_class = PositionSerializer

    def rows(self) -> Iterable[Any]:
        return open_positions(self.user)
