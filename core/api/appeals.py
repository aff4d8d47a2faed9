from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.api.base import Input, RecordRoutes, step
from core.appeals import appeals as visible_appeals
from core.filters import IdFilter
from core.models import Appeal, User
from core.roles import INSIDERS, Role
from core.services import appeals
from core.views.appeals import MAX_GROUNDS


class AppealExplanationSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    question = serializers.CharField()
    text = serializers.CharField()


class AppealSerializer(serializers.ModelSerializer[Appeal]):
    explanations = AppealExplanationSerializer(many=True, read_only=True)

    class Meta:
        model = Appeal
        fields = read_only_fields = (
            "id", "number", "state", "company", "resolution", "grounds", "filed_at", "decide_by",
            "question", "explanations", "decision", "closed_at",
        )  # fmt: skip


class AppealFilter(filters.FilterSet):
    company = IdFilter()
    resolution = IdFilter()


class AppealInput(Input):
    grounds = serializers.CharField(max_length=MAX_GROUNDS)
    scan = serializers.FileField(required=False)


class AppealLetterInput(AppealInput):
    received_at = serializers.DateTimeField()
    scan = serializers.FileField()


class AppealDecisionInput(Input):
    overturn = serializers.BooleanField()
    reason = serializers.CharField(source="reasons", max_length=MAX_GROUNDS)


class AppealQuestionInput(Input):
    question = serializers.CharField(max_length=4000)
    decide_on = serializers.DateField(required=False)


class AppealExplanationInput(Input):
    text = serializers.CharField(max_length=MAX_GROUNDS)
    scan = serializers.FileField(required=False)


class AppealRoutes(RecordRoutes):
    """Appeals to the Supervisory Board. File one at `resolutions/{id}/appeal/`."""

    roles = INSIDERS | {Role.MEMBER}
    serializer_class = AppealSerializer
    filterset_class = AppealFilter
    decide = step(appeals.decide, AppealDecisionInput, name="decide")
    ask = step(appeals.ask, AppealQuestionInput, name="ask")
    explain = step(appeals.explain, AppealExplanationInput, name="explain")
    withdraw = step(appeals.withdraw, name="withdraw")

    def visible(self, user: User) -> QuerySet[Appeal]:
        return visible_appeals(user)
