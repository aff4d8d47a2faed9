from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core import selectors
from core.api.base import ComputedRoutes, Input, Public, RecordRoutes, creation
from core.api.records import ResolutionSerializer
from core.models import Amendment, CalendarException
from core.roles import EVERYONE
from core.services import rulebook


class RuleSerializer(serializers.Serializer[Any]):
    parameter = serializers.CharField()
    name = serializers.CharField(source="label")
    scope = serializers.CharField(allow_blank=True)
    value = serializers.CharField(allow_null=True)
    basis = serializers.CharField()
    is_sample = serializers.BooleanField()


class RuleRoutes(Public, ComputedRoutes):
    """Every number of the rulebooks, as it is in force now."""

    serializer_class = RuleSerializer

    def rows(self) -> list[selectors.RuleInForce]:
        return selectors.rules_in_force(visitor=self.request.user)


class AmendmentSerializer(serializers.ModelSerializer[Amendment]):
    class Meta:
        model = Amendment
        fields = (
            "id", "parameter", "scope", "value", "effective_from", "effective_until", "resolution",
        )  # fmt: skip


class AmendmentInput(Input):
    parameter = serializers.CharField(max_length=100)
    scope = serializers.CharField(max_length=20, allow_blank=True, default="")
    value = serializers.CharField(max_length=30, allow_blank=True)
    first_day = serializers.DateField()
    last_day = serializers.DateField(required=False, allow_null=True)
    reason = serializers.CharField(
        source="reasons", max_length=4000, required=False, allow_blank=True
    )
    knf_consent = serializers.CharField(max_length=200, required=False, allow_blank=True)


class AmendmentRoutes(RecordRoutes):
    """Adopted changes to the rules' numbers."""

    roles = EVERYONE
    serializer_class = AmendmentSerializer
    filterset_fields = ["parameter", "scope"]

    def visible(self, user: Any) -> QuerySet[Amendment]:
        return selectors.amendments(user)

    @extend_schema(request=AmendmentInput, responses={201: ResolutionSerializer})
    def create(self, request: Request) -> Response:
        """Draft the resolution that amends a rule."""
        draft = rulebook.draft_amendment(actor=self.user, **self.read(AmendmentInput))
        return Response(ResolutionSerializer(draft, context={"request": request}).data, 201)


class CalendarExceptionSerializer(serializers.ModelSerializer[CalendarException]):
    class Meta:
        model = CalendarException
        fields = ["id", "day", "is_business_day", "reason"]


class CalendarExceptionInput(Input):
    day = serializers.DateField()
    is_business_day = serializers.BooleanField()
    reason = serializers.CharField(max_length=200)


class CalendarExceptionRoutes(RecordRoutes):
    """Days on which the exchange departs from the statutory calendar."""

    roles = EVERYONE
    serializer_class = CalendarExceptionSerializer
    create = creation(rulebook.set_calendar_day, CalendarExceptionInput)

    def visible(self, user: Any) -> QuerySet[CalendarException]:
        return CalendarException.objects.all()
