"""The bodies of the order routes."""

from decimal import Decimal
from typing import Any, cast

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from core.api.base import Input, ReasonInput
from core.errors import Refusal
from core.models import Company
from core.venues import Market
from instruments.selectors import instrument_by_code
from trading.choices import Account, Side, Trigger, Validity
from trading.models.orders import CODE_LENGTH
from trading.services.limits import MAX_LIMIT
from trading.services.orders import MAX_BATCH


class InstrumentField(serializers.CharField):
    """A series' code. A batch looks each one up once."""

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        code = super().run_validation(*args, **kwargs)
        known = cast(dict[str, Any], self.context).setdefault("instruments", {})
        if code not in known:
            try:
                known[code] = instrument_by_code(code)
            except Refusal as refusal:
                raise serializers.ValidationError(str(refusal), refusal.code) from None
        return known[code]


class MemberField(serializers.CharField):
    """A member's code."""

    def run_validation(self, *args: Any, **kwargs: Any) -> Any:
        code = super().run_validation(*args, **kwargs)
        if company := Company.objects.filter(code__iexact=code).first():
            return company
        raise serializers.ValidationError(_("No member has this code."), "unknown_member")


def _price(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=12, decimal_places=2, **options)


def code_field() -> serializers.CharField:
    return serializers.CharField(max_length=CODE_LENGTH, required=False, allow_blank=True)


def _amount() -> serializers.DecimalField:
    return serializers.DecimalField(
        16, 2, min_value=Decimal(0), max_value=Decimal(MAX_LIMIT), required=False, allow_null=True
    )


class OrderInput(Input):
    instrument = InstrumentField()
    side = serializers.ChoiceField(Side.choices)
    price = _price(allow_null=True, help_text="Null for an order with no limit.")
    volume = serializers.IntegerField()
    validity = serializers.ChoiceField(Validity.choices, required=False)
    until = serializers.DateTimeField(required=False, allow_null=True)
    good_until = serializers.DateField(required=False, allow_null=True)
    trigger = serializers.ChoiceField(Trigger.choices, required=False, allow_blank=True)
    trigger_price = _price(required=False, allow_null=True)
    trigger_instrument = InstrumentField(required=False)
    local = serializers.BooleanField(required=False)
    account = serializers.ChoiceField(Account.choices, required=False)
    client_code = code_field()
    decision_code = code_field()
    execution_code = code_field()
    algorithm = code_field()
    market_maker = serializers.BooleanField(required=False)
    hedging = serializers.BooleanField(required=False)
    reference = code_field()


class BatchInput(Input):
    orders = OrderInput(many=True, min_length=1, max_length=MAX_BATCH)  # type: ignore[call-arg]


class OnBehalfInput(OrderInput, ReasonInput):
    member = MemberField(source="company")


class OrderChangeInput(Input):
    price = _price(required=False)
    volume = serializers.IntegerField(required=False, help_text="The new open volume.")


class ScopeInput(Input):
    market = serializers.ChoiceField(Market.choices, required=False)
    instrument = InstrumentField(required=False)


class MemberScopeInput(ScopeInput, ReasonInput):
    member = MemberField(source="company")


class LimitsInput(Input):
    member = MemberField(source="company")
    market = serializers.ChoiceField(Market.choices)
    cash = _amount()
    holdings = serializers.IntegerField(
        min_value=0, max_value=MAX_LIMIT, required=False, allow_null=True
    )
    exposure = _amount()
    daily = _amount()
