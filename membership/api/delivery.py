from django.db.models import QuerySet
from rest_framework import serializers

from core.api.base import DocumentUrlField, Input, ReasonInput, RecordRoutes, creation, step
from core.models import User
from core.roles import Role
from membership.models import DeliveryCode
from membership.selectors.delivery import delivery_codes
from membership.selectors.members import MEMBER_READERS
from membership.services import delivery

DELIVERY_MARKETS = list(DeliveryCode.KINDS.items())


class DeliveryCodeSerializer(serializers.ModelSerializer[DeliveryCode]):
    statement = DocumentUrlField(source="statement_id")

    class Meta:
        model = DeliveryCode
        fields = (
            "id", "state", "company", "market", "code", "lender", "statement", "filed_at",
            "wanted_from", "first_day", "last_day", "reason", "resolution",
        )  # fmt: skip


class DeliveryCodeInput(Input):
    market = serializers.ChoiceField(DELIVERY_MARKETS)
    code = serializers.CharField(max_length=40)
    wanted_from = serializers.DateField()
    lender = serializers.CharField(max_length=250, required=False, allow_blank=True)
    scan = serializers.FileField(source="statement", required=False)


class FirstDeliveryDayInput(Input):
    first_day = serializers.DateField()


class LastDeliveryDayInput(ReasonInput):
    last_day = serializers.DateField()


class DeliveryCodeRoutes(RecordRoutes):
    """USE units (market `rtpe`) and ZUP codes (`rtpg`). A member sees its own."""

    roles = MEMBER_READERS | {Role.MEMBER}
    serializer_class = DeliveryCodeSerializer
    filterset_fields = ["company", "code"]
    create = creation(delivery.file, DeliveryCodeInput)
    accept = step(delivery.accept, FirstDeliveryDayInput, name="accept")
    refuse = step(delivery.refuse, ReasonInput, name="refuse")
    withdraw = step(delivery.withdraw, name="withdraw")
    end = step(delivery.end, LastDeliveryDayInput, name="end")
    revoke = step(delivery.revoke, LastDeliveryDayInput, name="revoke")

    def visible(self, user: User) -> QuerySet[DeliveryCode]:
        return delivery_codes(user)
