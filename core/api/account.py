from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import Input, ReasonInput, RecordRoutes, creation, step
from core.models import ApiToken, User
from core.roles import EVERYONE, Role
from core.services import logins, second_factor


class LoginSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = (
            "id", "username", "full_name", "email", "role", "company", "is_representative",
            "is_active",
        )  # fmt: skip


class StaffInvitationInput(Input):
    full_name = serializers.CharField(max_length=150)
    email = serializers.EmailField(max_length=254)
    role = serializers.ChoiceField(Role.choices)


class LoginRoutes(RecordRoutes):
    """Administrators and auditors see every login, and anyone else their own."""

    roles = EVERYONE
    serializer_class = LoginSerializer
    filterset_fields = ["company"]
    create = creation(logins.invite_staff, StaffInvitationInput)
    close = step(logins.block_login, name="close")
    reset_second_factor = step(second_factor.reset, ReasonInput, name="reset_second_factor")

    def visible(self, user: User) -> QuerySet[User]:
        sees_all = user.role in (Role.ADMINISTRATOR, Role.AUDITOR)
        return User.objects.all() if sees_all else User.objects.filter(pk=user.pk)

    @action(detail=False)
    def me(self, request: Request) -> Response:
        """Who the caller is."""
        return self.reply(self.user)


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "created_at", "revoked_at"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(allow_null=True)

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class TokenInput(Input):
    name = serializers.CharField(max_length=100)


class TokenRoutes(RecordRoutes):
    """The caller's own API tokens."""

    roles = EVERYONE
    serializer_class = TokenSerializer
    secret_fields = {"token"}
    revoke = step(logins.revoke_token, name="revoke")

    def visible(self, user: User) -> QuerySet[ApiToken]:
        return user.tokens.all()

    @extend_schema(request=TokenInput, responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """The secret is in this reply only, and not in a repeat of it."""
        token, secret = logins.create_token(actor=self.user, **self.read(TokenInput))
        return Response({**TokenSerializer(token).data, "token": secret}, 201)
