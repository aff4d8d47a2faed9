"""Routes for inspections and the Exchange Court."""

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.api.base import Input, ReasonInput, RecordRoutes, creation, step
from core.filters import IdFilter
from core.models import Company, User
from core.roles import INSIDERS, Role
from core.venues import Venue
from membership.api.standing_bodies import words
from membership.models import Dispute, Inspection, Judge
from membership.selectors import standing
from membership.services import court, inspections

CASE_FIELDS = ("id", "state", "company", "membership", "venue", "created_at")


class CaseFilter(filters.FilterSet):
    company = IdFilter()
    membership = IdFilter()
    venue = filters.ChoiceFilter("membership__venue", choices=Venue.choices)


class InspectionSerializer(serializers.ModelSerializer[Inspection]):
    class Meta:
        model = Inspection
        fields = (
            *CASE_FIELDS, "number", "subject", "place", "inspectors", "starts_on", "findings",
            "has_irregularities", "closed_at",
        )  # fmt: skip


class InspectionInput(Input):
    subject = words()
    place = serializers.ChoiceField(Inspection.Place.choices)
    inspectors = serializers.CharField(max_length=300)
    starts_on = serializers.DateField()


class FindingsInput(Input):
    findings = words()
    has_irregularities = serializers.BooleanField()
    scan = serializers.FileField(required=False)


class InspectionRoutes(RecordRoutes):
    """Inspections of members. KNF sees those that found irregularities."""

    roles = INSIDERS | {Role.MEMBER, Role.KNF}
    serializer_class = InspectionSerializer
    filterset_class = CaseFilter
    close = step(inspections.close, FindingsInput, name="close")
    call_off = step(inspections.call_off, ReasonInput, name="call_off")

    def visible(self, user: User) -> QuerySet[Inspection]:
        return standing.inspections(user)


class JudgeSerializer(serializers.ModelSerializer[Judge]):
    class Meta:
        model = Judge
        fields = (
            "id", "full_name", "office", "is_in_office", "first_day", "last_day", "ended_at",
            "resolution",
        )  # fmt: skip


class ElectionInput(Input):
    full_name = serializers.CharField(max_length=150)
    office = serializers.ChoiceField(Judge.Office.choices, default=Judge.Office.JUDGE)


class JudgeRoutes(RecordRoutes):
    """The judges of the Exchange Court, present and past."""

    roles = INSIDERS | {Role.MEMBER}
    serializer_class = JudgeSerializer
    create = creation(court.elect, ElectionInput)
    dismiss = step(court.dismiss, ReasonInput, name="dismiss")

    def visible(self, user: User) -> QuerySet[Judge]:
        return Judge.objects.all()


class DisputeSerializer(serializers.ModelSerializer[Dispute]):
    class Meta:
        model = Dispute
        fields = (
            "id", "number", "state", "venue", "claimant", "respondent", "subject", "amount",
            "filed_at", "claimant_judge", "respondent_judge", "presiding_judge", "outcome",
            "closed_on",
        )  # fmt: skip


class DisputeInput(Input):
    venue = serializers.ChoiceField(Venue.choices)
    claimant = serializers.PrimaryKeyRelatedField(queryset=Company.objects.all())
    respondent = serializers.PrimaryKeyRelatedField(queryset=Company.objects.all())
    subject = words()
    amount = serializers.DecimalField(max_digits=14, decimal_places=2, min_value=0, required=False)


class SeatInput(Input):
    seat = serializers.ChoiceField(list(court.SEATS.items()))
    judge = serializers.PrimaryKeyRelatedField(queryset=Judge.objects.all())


class AwardInput(Input):
    outcome = words()
    awarded_on = serializers.DateField()
    scan = serializers.FileField()


class DisputeRoutes(RecordRoutes):
    """Disputes before the Exchange Court. A company sees those to which it is a party."""

    roles = INSIDERS | {Role.MEMBER}
    serializer_class = DisputeSerializer
    filterset_fields = ["number"]
    create = creation(court.register, DisputeInput)
    name_judge = step(court.name_judge, SeatInput, name="name_judge")
    award = step(court.record_award, AwardInput, name="award")
    discontinue = step(court.discontinue, ReasonInput, name="discontinue")

    def visible(self, user: User) -> QuerySet[Dispute]:
        return standing.disputes(user)
