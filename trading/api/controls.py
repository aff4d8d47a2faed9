"""Routes for the clearing house's limits, blocks on orders, and breaches of the order rate."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import require
from core.api.base import ReasonInput, RecordRoutes, step
from core.filters import CompanyFilter
from core.models import User
from trading.api.inputs import LimitsInput, MemberScopeInput
from trading.models import MemberLimit, OrderBlock, RateBreach
from trading.selectors import orders as selectors
from trading.services import interventions, limits
from trading.services.exchange import OPERATORS


class LimitSerializer(serializers.ModelSerializer[MemberLimit]):
    member = serializers.CharField(source="company.code")

    class Meta:
        model = MemberLimit
        fields = read_only_fields = (
            "id", "company", "member", "market", "cash", "holdings", "exposure", "daily",
            "updated_at",
        )  # fmt: skip


class OrderBlockSerializer(serializers.ModelSerializer[OrderBlock]):
    member = serializers.CharField(source="company.code")
    instrument = serializers.CharField(allow_null=True)

    class Meta:
        model = OrderBlock
        fields = read_only_fields = (
            "id", "company", "member", "market", "instrument", "reason", "started_at", "lifted_at",
        )  # fmt: skip


class RateBreachSerializer(serializers.ModelSerializer[RateBreach]):
    member = serializers.CharField(source="company.code")

    class Meta:
        model = RateBreach
        fields = read_only_fields = (
            "id", "company", "member", "venue", "day", "limit", "refused", "first_at", "last_at",
        )  # fmt: skip


class _ControlRoutes(RecordRoutes):
    roles = selectors.READERS_AND_MEMBERS
    filterset_class = CompanyFilter


class LimitRoutes(_ControlRoutes):
    """The limits in force for each member and market."""

    serializer_class = LimitSerializer

    def visible(self, user: User) -> QuerySet[MemberLimit]:
        return selectors.limits(user)

    @extend_schema(request=LimitsInput, description=limits.set_limits.__doc__)
    def create(self, request: Request) -> Response:
        require(self.user, *limits.LIMIT_SETTERS)  # before a member's code is looked up
        return self.reply(limits.set_limits(actor=self.user, **self.read(LimitsInput)), 201)


class OrderBlockRoutes(_ControlRoutes):
    """Blocks on a member's new orders."""

    serializer_class = OrderBlockSerializer
    lift = step(interventions.lift_block, ReasonInput, name="lift")

    def visible(self, user: User) -> QuerySet[OrderBlock]:
        return selectors.blocks(user)

    @extend_schema(request=MemberScopeInput, description=interventions.block_orders.__doc__)
    def create(self, request: Request) -> Response:
        require(self.user, *OPERATORS)
        scope = self.read(MemberScopeInput)
        return self.reply(interventions.block_orders(actor=self.user, **scope), 201)


class RateBreachRoutes(_ControlRoutes):
    """Days on which a member passed the order rate."""

    serializer_class = RateBreachSerializer

    def visible(self, user: User) -> QuerySet[RateBreach]:
        return selectors.rate_breaches(user)
