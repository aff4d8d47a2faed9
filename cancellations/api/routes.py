from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from cancellations.api import inputs, replies
from cancellations.models import Case
from cancellations.selectors import assessment as assessing
from cancellations.selectors import cases
from cancellations.selectors.stakes import stakes_of
from cancellations.services import (
    answers,
    course,
    decisions,
    motions,
    requests,
    review,
    suspensions,
)
from core.actors import require
from core.api.base import ReasonInput, RecordRoutes, creation, step
from core.errors import Forbidden, Refusal
from core.models import User
from core.roles import Role

# The chair records the forms that come on paper.
_FILERS = {Role.MEMBER, Role.CHAIR}


class CaseFilter(filters.FilterSet):
    """None of these may look at the applicant, or a party could find it by trying."""

    instrument = filters.CharFilter("instrument__code", "iexact")
    is_open = filters.BooleanFilter("closed_at", "isnull")

    class Meta:
        model = Case
        fields = ["number", "ground", "venue", "market", "day"]


class CaseRoutes(RecordRoutes):
    """Cancellation cases. A member sees its own requests, and those that it has been told of."""

    roles = cases.READERS_AND_MEMBERS
    serializer_class = replies.CancellationSerializer
    filterset_class = CaseFilter

    create = creation(requests.file_request, inputs.CancellationRequestInput, roles=_FILERS)
    correct = step(requests.correct_request, inputs.CorrectionInput, name="correct", roles=_FILERS)
    withdraw = step(requests.withdraw_request, inputs.PaperInput, name="withdraw", roles=_FILERS)
    accept = step(review.accept, name="accept")
    send_back = step(review.return_for_correction, ReasonInput, name="send_back")
    confirm_error = step(review.confirm_error, name="confirm_error")
    dismiss = step(review.dismiss, ReasonInput, name="dismiss")
    calls = step(review.log_call, inputs.CallInput, name="calls", replies=replies.CallSerializer)
    answer = step(answers.answer, inputs.CancellationAnswerInput, name="answer", roles=_FILERS)
    extend = step(answers.extend, inputs.ExtensionInput, name="extend")
    suspend = step(suspensions.suspend, inputs.CaseSuspensionInput, name="suspend")
    resume = step(suspensions.resume, name="resume")
    decide = step(decisions.decide, inputs.CancellationDecisionInput, name="decide")
    retry = step(decisions.retry, name="retry")

    def visible(self, user: User) -> QuerySet[Case]:
        return cases.cases_in_full(user)

    @extend_schema(request=inputs.MotionInput, responses={201: replies.CancellationSerializer})
    @action(["post"], detail=False)
    def propose(self, request: Request) -> Response:
        """Open a case with no request, on a session's trades or a part of them."""
        require(self.user, Role.CHAIR, Role.BOARD)
        return self.reply(motions.propose(actor=self.user, **self.read(inputs.MotionInput)), 201)

    @extend_schema(parameters=[inputs.OrderInput], responses=replies.StakesSerializer)
    @action(detail=False, filterset_class=None, pagination_class=None)
    def preview(self, request: Request) -> Response:
        """Which of an order's trades a request can name, until when, and what it would cost."""
        if (stakes := stakes_of(self.asked(inputs.OrderInput)["order"])) is None:
            message = _("This order has no trade that a request could name.")
            raise Refusal("no_trades", message, field="order")
        return Response(replies.StakesSerializer(stakes).data)

    @extend_schema(responses=replies.AssessmentSerializer)
    @action(detail=True)
    def assessment(self, request: Request, pk: str) -> Response:
        """What the rules permit now, with the running count. For staff and the applicant."""
        case = self.get_object()
        if not (self.user.role in cases.READERS or cases.is_applicant(case, self.user)):
            raise Forbidden
        return Response(replies.AssessmentSerializer(assessing.assess(case)).data)

    def after_commit(self, response: Response) -> Response:
        """Wait briefly, so that whoever reads a trade after `decide/` finds it cancelled."""
        if self.action in ("create", "correct", "answer", "calls"):
            return response
        course.wait_for_matcher(Case.objects.get(pk=response.data["id"]))
        case = self.get_queryset().get(pk=response.data["id"])
        response.data = self.get_serializer(case).data
        if case.state == Case.State.GRANTED:
            response.status_code = 202
            response["Location"] = reverse(
                "api:cancellation-detail", [case.pk], request=self.request
            )
        return response
