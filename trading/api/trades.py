from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.api.base import RecordRoutes
from core.models import User
from core.roles import Role
from trading.choices import Account
from trading.filters import TradeFilter
from trading.models import Trade
from trading.selectors import orders as selectors

SIDES = {
    "buyer": ("buyer", "buy_order", "buy_account"),
    "seller": ("seller", "sell_order", "sell_account"),
}


class TradeSerializer(serializers.ModelSerializer[Trade]):
    """To a member, the fields of the other side are null."""

    instrument = serializers.CharField()
    quantity = serializers.IntegerField(help_text="In MWh, or in allowances.")
    buyer = serializers.IntegerField(source="buyer_id", allow_null=True)
    seller = serializers.IntegerField(source="seller_id", allow_null=True)
    buy_order = serializers.IntegerField(source="buy_order_id", allow_null=True)
    sell_order = serializers.IntegerField(source="sell_order_id", allow_null=True)
    buy_account = serializers.ChoiceField(Account.choices, allow_null=True)
    sell_account = serializers.ChoiceField(Account.choices, allow_null=True)

    class Meta:
        model = Trade
        fields = read_only_fields = (
            "id", "number", "state", "instrument", "market", "day", "concluded_at", "price",
            "volume", "quantity", "value", "phase", "buyer", "buy_order", "buy_account", "seller",
            "sell_order", "sell_account", "cancelled_at", "excluded_from_settlement",
        )  # fmt: skip

    def to_representation(self, instance: Trade) -> dict[str, Any]:
        shown, user = super().to_representation(instance), self.context["request"].user
        for party, names in SIDES.items():
            if user.role == Role.MEMBER and shown[party] != user.company_id:
                shown.update(dict.fromkeys(names))
        return shown


class TradeApiFilter(TradeFilter, filters.FilterSet):
    number = filters.CharFilter()


class TradeRoutes(RecordRoutes):
    """A member's own trades. Staff, auditors, KNF and the clearing house see every trade."""

    roles = selectors.READERS_AND_MEMBERS
    serializer_class = TradeSerializer
    filterset_class = TradeApiFilter

    def visible(self, user: User) -> QuerySet[Trade]:
        return selectors.trades(user)
