"""Routes for Załącznik 1 and 2, from sign-up to the draft resolution."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import Input, Public, ReasonInput, RecordRoutes, creation, step
from core.api.records import DocumentSerializer, ResolutionSerializer
from core.filters import IdFilter
from core.models import User
from core.roles import Role
from core.services import logins
from membership.api import application_bodies as bodies
from membership.models import Application
from membership.selectors import applications as selectors
from membership.services import decisions, drafts, filing, review, sign_up


def _adding(to: str) -> Callable[..., Any]:
    def add(application: Application, **values: Any) -> Any:
        """Add a person to the list."""
        return drafts.add_person(application, to=to, **values)

    return add


def _remove(application: Application, *, list: str, id: int, actor: User) -> Application:
    """Take a person or an attachment off the application."""
    item = get_object_or_404(getattr(application, list), pk=id)
    return drafts.remove(application, item=item, actor=actor)


class ApplicationFilter(filters.FilterSet):
    company = IdFilter()

    class Meta:
        model = Application
        fields = ["number", "kind", "venue"]


class ApplicationRoutes(RecordRoutes):
    """A representative sees the company's own; those who decide see what has been filed."""

    roles = selectors.READERS | {Role.MEMBER}
    filterset_class = ApplicationFilter

    create = creation(drafts.start, bodies.NewApplicationInput)
    signatories = step(_adding("signatories"), bodies.SignatorySerializer, name="signatories")
    contacts = step(_adding("contacts"), bodies.ListedContactSerializer, name="contacts")
    brokers = step(_adding("brokers"), bodies.ListedBrokerSerializer, name="brokers")
    attachments = step(drafts.attach, bodies.AttachmentInput, name="attachments")
    remove = step(_remove, bodies.RemovalInput, name="remove", roles={Role.MEMBER})
    form = step(drafts.issue_form, name="form", replies=DocumentSerializer)
    file = step(filing.file, name="file")
    supplement = step(filing.supplement, bodies.SupplementInput, name="supplement")
    answer = step(filing.answer, bodies.RequestAnswerInput, name="answer")
    withdraw = step(filing.withdraw, name="withdraw")

    verify = step(review.verify, bodies.ChecklistInput, name="verify")
    send_back = step(review.send_back, ReasonInput, name="send_back")
    ask = step(review.ask, bodies.InformationRequestInput, name="ask")
    propose_grant = step(
        decisions.propose_grant,
        bodies.ApplicationGrantInput,
        name="propose_grant",
        replies=ResolutionSerializer,
    )
    propose_refusal = step(
        decisions.propose_refusal,
        bodies.ApplicationRefusalInput,
        name="propose_refusal",
        replies=ResolutionSerializer,
    )

    def visible(self, user: User) -> QuerySet[Application]:
        return selectors.applications(user)

    def get_serializer_class(self) -> type[serializers.BaseSerializer[Any]]:
        is_list = self.action == "list"
        return bodies.ApplicationSerializer if is_list else bodies.FullApplicationSerializer

    @extend_schema(request=bodies.ApplicationAnswersInput)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Save answers. The reply's `missing` lists what filing still needs."""
        application = self.get_object()
        answers = self.read(bodies.ApplicationAnswersInput)
        return self.reply(drafts.update(application, actor=self.user, **answers))


class SignUpInput(Input):
    company_name = serializers.CharField(max_length=250)
    full_name = serializers.CharField(max_length=150)
    email = serializers.EmailField(max_length=254)


class SignUpSerializer(serializers.Serializer[Any]):
    link = serializers.URLField(allow_null=True, help_text="Only in the demo, which sends no mail.")


class SignUpConfirmationInput(Input):
    link = serializers.CharField(max_length=500)
    password = serializers.CharField(max_length=200, trim_whitespace=False)


class FirstTokenSerializer(serializers.Serializer[Any]):
    token = serializers.CharField()


class SignUpRoutes(Public):
    serializer_class = SignUpSerializer

    @extend_schema(request=SignUpInput, responses={202: SignUpSerializer})
    def create(self, request: Request) -> Response:
        """Register a company and its representative, who gets a link by e-mail."""
        user = sign_up.sign_up(**self.read(SignUpInput))
        link = settings.SITE_URL + logins.password_link(user) if user and settings.DEMO else None
        return Response({"link": link}, 202)

    @extend_schema(request=SignUpConfirmationInput, responses={201: FirstTokenSerializer})
    @action(["post"], detail=False)
    def confirm(self, request: Request) -> Response:
        """Confirm the address with the e-mailed link, set the password, and get an API token."""
        return Response({"token": sign_up.confirm(**self.read(SignUpConfirmationInput))}, 201)
