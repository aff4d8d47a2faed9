"""Routes for the register."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from brokers.api import inputs
from brokers.models import Access, Authorisation, Contact, Engagement
from brokers.selectors import history, register
from brokers.services import extracts, keeping
from core.api.base import RecordRoutes, Routes, creation, step
from core.api.records import DocumentSerializer
from core.filters import IdFilter
from core.models import User
from core.venues import Market
from membership.models import Account

PERIOD = ("effective_from", "effective_until", "end_reason")


class AuthorisationSerializer(serializers.ModelSerializer[Authorisation]):
    entry = serializers.IntegerField(source="engagement_id")
    accounts = serializers.ListField(child=serializers.ChoiceField(Account.choices))
    certificate_number = serializers.CharField(source="certificate.number")

    class Meta:
        model = Authorisation
        fields = (
            "id", "entry", "venue", "level", "is_supervising", "accounts", "employment",
            "knf_licence_number", "licence_exemption", "certificate_number", *PERIOD,
        )  # fmt: skip


class AccessSerializer(serializers.ModelSerializer[Access]):
    entry = serializers.IntegerField(source="engagement_id")

    class Meta:
        model = Access
        fields = ("id", "entry", "venue", "kind", *PERIOD)


class ContactSerializer(serializers.ModelSerializer[Contact]):
    class Meta:
        model = Contact
        fields = ("venue", "effective_from")


class RegisterEntrySerializer(serializers.ModelSerializer[Engagement]):
    login = serializers.CharField(source="user.username")
    is_login_active = serializers.BooleanField(source="user.is_active")
    authorisations = AuthorisationSerializer(source="brokering", many=True)
    other_accesses = AccessSerializer(many=True)
    contact_for = ContactSerializer(source="contacting", many=True)

    class Meta:
        model = Engagement
        fields = (
            "id", "company", "full_name", "position", "email", "phone", "mobile", "login",
            "is_login_active", "effective_from", "effective_until", "authorisations",
            "other_accesses", "contact_for",
        )  # fmt: skip


class EntryFilter(filters.FilterSet):
    company = IdFilter()
    email = filters.CharFilter(lookup_expr="iexact")
    is_listed = filters.BooleanFilter("effective_until", "isnull")


class FactFilter(filters.FilterSet):
    company = IdFilter("engagement__company")
    entry = IdFilter("engagement")
    at = filters.IsoDateTimeFilter(method="in_force")

    def in_force(self, rows: Any, name: str, moment: Any) -> Any:
        return rows.in_force(moment)


class EntryRoutes(RecordRoutes):
    """The people on members' lists, each with the roles that have not ended."""

    roles = register.READERS
    serializer_class = RegisterEntrySerializer
    filterset_class = EntryFilter

    create = creation(keeping.add_person, inputs.NewPersonInput)
    authorise = step(keeping.authorise, inputs.AuthorisationInput, name="authorise")
    appoint = step(keeping.appoint, inputs.DutyInput, name="appoint")
    details = step(keeping.change_details, inputs.PersonDetailsInput, name="details")
    rename = step(keeping.rename, inputs.PersonNameInput, name="rename")
    invite = step(keeping.invite_again, name="invite")
    revoke_tokens = step(keeping.revoke_tokens, name="revoke_tokens")
    end = step(keeping.end_duty, inputs.DutyEndInput, name="end")
    remove = step(keeping.remove, inputs.PersonRemovalInput, name="remove")

    def visible(self, user: User) -> QuerySet[Engagement]:
        return register.engagements(user)

    @extend_schema(request=inputs.NewBrokerInput, responses={201: RegisterEntrySerializer})
    @action(["post"], detail=False)
    def brokers(self, request: Request) -> Response:
        """Put a broker on the list, and invite them to their login."""
        body = self.read(inputs.NewBrokerInput)
        return self.reply(keeping.add_broker(actor=self.user, **body), 201)


class AuthorisationRoutes(RecordRoutes):
    """Brokers' authorisations, past and present."""

    roles = register.READERS
    serializer_class = AuthorisationSerializer
    filterset_class = FactFilter

    def visible(self, user: User) -> QuerySet[Authorisation]:
        return register.authorisations(user)


class AccessRoutes(RecordRoutes):
    """Accesses of every type, past and present."""

    roles = register.READERS
    serializer_class = AccessSerializer
    filterset_class = FactFilter

    def visible(self, user: User) -> QuerySet[Access]:
        return register.accesses(user)


class StintSerializer(serializers.Serializer[Any]):
    full_name = serializers.CharField(source="authorisation.engagement.full_name")
    login = serializers.CharField(source="authorisation.engagement.user.username")
    markets = serializers.ListField(child=serializers.ChoiceField(Market.choices))
    since = serializers.DateTimeField(source="start")
    until = serializers.DateTimeField(source="end")
    authorisation = AuthorisationSerializer()


class WhoCouldTradeSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    brokers = StintSerializer(many=True)


class QuestionRoutes(Routes):
    roles = register.READERS
    serializer_class = WhoCouldTradeSerializer
    filter_backends = ()
    pagination_class = None

    @extend_schema(parameters=[inputs.RegisterDayInput])
    @action(detail=False, url_path="who-could-trade")
    def who_could_trade(self, request: Request) -> Response:
        """Who could trade for a member on a Warsaw day, on which markets, and at what times."""
        asked = self.asked(inputs.RegisterDayInput)
        company, day = asked.get("company"), asked["day"]
        stints = history.who_could_trade(self.user, company, day)
        return Response(self.get_serializer({"day": day, "brokers": stints}).data)

    @extend_schema(request=inputs.RegisterDayInput, responses={201: DocumentSerializer})
    @action(["post"], detail=False)
    def extracts(self, request: Request) -> Response:
        """Issue the same answer as a numbered PDF."""
        document = extracts.issue_extract(actor=self.user, **self.read(inputs.RegisterDayInput))
        return Response(DocumentSerializer(document, context={"request": request}).data, 201)
