"""Routes for memberships and the cases on them. A case is opened on its membership."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from core.api.base import ReasonInput, RecordRoutes, step
from core.errors import Forbidden
from core.models import User
from core.roles import INSIDERS, Role
from membership.api import registers
from membership.api import standing_bodies as bodies
from membership.api.registers import CASE_FIELDS, CaseFilter
from membership.models import (
    Admission,
    Measure,
    Membership,
    RemedyCall,
    Resignation,
    Revocation,
    Suspension,
)
from membership.selectors import standing
from membership.selectors.members import MEMBER_READERS
from membership.selectors.standing import Standing
from membership.services import (
    inspections,
    measures,
    remedy_calls,
    resignations,
    revocations,
    suspension_ends,
    suspensions,
)

BOARD_CASE_FIELDS = (*CASE_FIELDS, "resolution")


class HeldAdmissionSerializer(serializers.ModelSerializer[Admission]):
    class Meta:
        model = Admission
        fields = ("market", "account", "effective_from", "effective_until")


class MembershipSerializer(serializers.ModelSerializer[Membership]):
    company_name = serializers.CharField(source="company.name")
    admissions = HeldAdmissionSerializer(source="admitted", many=True)
    standing = serializers.SerializerMethodField()
    open_markets = serializers.SerializerMethodField()

    class Meta:
        model = Membership
        fields = (
            "id", "company", "company_name", "venue", "category", "standing", "open_markets",
            "admissions", "effective_from", "effective_until", "resolution",
        )  # fmt: skip

    @extend_schema_field(serializers.ChoiceField(Standing.choices))
    def get_standing(self, membership: Membership) -> str:
        return standing.standing_of(membership).value

    def get_open_markets(self, membership: Membership) -> list[str]:
        return [market.value for market in standing.open_markets(membership)]


class RemedyCallSerializer(serializers.ModelSerializer[RemedyCall]):
    class Meta:
        model = RemedyCall
        fields = (
            *BOARD_CASE_FIELDS,
            "ground",
            "demand",
            "days",
            "remedy_by",
            "answer",
            "answered_at",
        )


class MemberSuspensionSerializer(serializers.ModelSerializer[Suspension]):
    instruments: Any = serializers.SlugRelatedField("code", many=True, read_only=True)

    class Meta:
        model = Suspension
        fields = (
            *BOARD_CASE_FIELDS, "procedure", "ground", "call", "request", "markets", "instruments",
            "effective_from", "effective_until", "remedy_by", "remedied_at",
        )  # fmt: skip


class MeasureSerializer(serializers.ModelSerializer[Measure]):
    is_payable = serializers.BooleanField(default=False, read_only=True)

    class Meta:
        model = Measure
        fields = (*BOARD_CASE_FIELDS, "kind", "amount", "is_payable")


class RevocationSerializer(serializers.ModelSerializer[Revocation]):
    class Meta:
        model = Revocation
        fields = (*BOARD_CASE_FIELDS, "ground", "markets", "ends_membership", "effective_at")


class ResignationSerializer(serializers.ModelSerializer[Resignation]):
    class Meta:
        model = Resignation
        fields = (*BOARD_CASE_FIELDS, "wished_last_day", "ends_at")


class ObligationsSerializer(serializers.Serializer[Any]):
    obligations = serializers.ListField(child=serializers.CharField())
    arrears = serializers.ListField(child=serializers.CharField())


class MembershipRoutes(RecordRoutes):
    """Memberships with their standing now. A proposal waits as a draft in `resolutions/`."""

    roles = MEMBER_READERS | {Role.MEMBER}
    serializer_class = MembershipSerializer
    filterset_fields = ["company"]
    call = step(
        remedy_calls.propose, bodies.RemedyCallInput, name="call", replies=RemedyCallSerializer
    )
    warn = step(
        measures.propose_warning, bodies.ReasonsInput, name="warn", replies=MeasureSerializer
    )
    fine = step(measures.propose_fine, bodies.FineInput, name="fine", replies=MeasureSerializer)
    suspend = step(
        suspensions.propose,
        bodies.UncalledSuspensionInput,
        name="suspend",
        replies=MemberSuspensionSerializer,
    )
    suspend_at_once = step(
        suspensions.suspend_at_once,
        bodies.UrgentSuspensionInput,
        name="suspend_at_once",
        replies=MemberSuspensionSerializer,
    )
    request_suspension = step(
        suspensions.request,
        bodies.SuspensionRequestInput,
        name="request_suspension",
        replies=MemberSuspensionSerializer,
    )
    revoke = step(
        revocations.propose, bodies.RevocationInput, name="revoke", replies=RevocationSerializer
    )
    resign = step(
        resignations.file, bodies.ResignationInput, name="resign", replies=ResignationSerializer
    )
    inspect = step(
        inspections.order,
        registers.InspectionInput,
        name="inspect",
        replies=registers.InspectionSerializer,
    )

    def visible(self, user: User) -> QuerySet[Membership]:
        return standing.standings(user)

    @extend_schema(responses=ObligationsSerializer)
    @action(detail=True)
    def obligations(self, request: Request, pk: str) -> Response:
        """What the member must settle before it can leave, and what of that is overdue."""
        if self.user.role == Role.CLEARING:
            raise Forbidden
        membership = self.get_object()
        owed = {
            "obligations": standing.obligations(membership),
            "arrears": standing.arrears(membership),
        }
        return Response(ObligationsSerializer(owed).data)


class CaseRoutes(RecordRoutes):
    roles = INSIDERS | {Role.MEMBER}
    filterset_class = CaseFilter


class RemedyCallRoutes(CaseRoutes):
    """Calls to remedy. `remedy_by` is set when the resolution is delivered."""

    serializer_class = RemedyCallSerializer
    visible = staticmethod(standing.remedy_calls)
    answer = step(remedy_calls.answer, bodies.RemedyAnswerInput, name="answer")
    confirm = step(remedy_calls.confirm, ReasonInput, name="confirm")
    suspend = step(
        suspensions.propose_after_call,
        bodies.SuspensionTermsInput,
        name="suspend",
        replies=MemberSuspensionSerializer,
    )


class SuspensionRoutes(CaseRoutes):
    """Suspensions of members. Orders are barred from `effective_from` to `effective_until`."""

    roles = MembershipRoutes.roles
    serializer_class = MemberSuspensionSerializer
    visible = staticmethod(standing.suspensions)
    confirm = step(suspension_ends.confirm_remedy, ReasonInput, name="confirm")
    lift = step(suspension_ends.propose_lifting, ReasonInput, name="lift")
    withdraw = step(suspension_ends.withdraw_request, ReasonInput, name="withdraw")


class MeasureRoutes(CaseRoutes):
    """Warnings and fines."""

    serializer_class = MeasureSerializer
    visible = staticmethod(standing.measures)


class RevocationRoutes(CaseRoutes):
    """Revocations of admissions and of memberships."""

    serializer_class = RevocationSerializer
    visible = staticmethod(standing.revocations)


class ResignationRoutes(CaseRoutes):
    """Resignations. What holds one up is at `memberships/{id}/obligations/`."""

    serializer_class = ResignationSerializer
    visible = staticmethod(standing.resignations)
    withdraw = step(resignations.withdraw, name="withdraw")
    end = step(resignations.propose_end, bodies.LastDayInput, name="end")


def register(api: SimpleRouter) -> None:
    api.register("memberships", MembershipRoutes, "membership")
    api.register("remedy-calls", RemedyCallRoutes, "remedy-call")
    api.register("member-suspensions", SuspensionRoutes, "member-suspension")
    api.register("measures", MeasureRoutes, "measure")
    api.register("revocations", RevocationRoutes, "revocation")
    api.register("resignations", ResignationRoutes, "resignation")
    api.register("inspections", registers.InspectionRoutes, "inspection")
    api.register("judges", registers.JudgeRoutes, "judge")
    api.register("disputes", registers.DisputeRoutes, "dispute")
