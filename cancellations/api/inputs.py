from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.fields import empty

from cancellations.grounds import WITHOUT_REQUEST, Mistake
from cancellations.models import Call
from cancellations.selectors.stakes import MOST_TRADES_NAMED
from cancellations.services.filings import PAPER_CHANNELS, PAPER_FIELDS, Paper
from core.actors import require
from core.api.base import Input
from core.errors import Refusal
from core.models import Company, User
from core.roles import Role
from core.text import phrase
from core.venues import Market
from instruments.models import Instrument
from instruments.selectors import instrument_by_code
from trading.models import Order, Trade
from trading.selectors.orders import orders, trades


def _id(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**63 - 1, **options)


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=4000, allow_blank=True, default="", **options)


class Choice(serializers.BooleanField):
    """Left out of a form-encoded body, it is missing rather than false."""

    default_empty_html = empty


class PaperInput(Input):
    """The chair gives all four to record a fax or an e-mail, as `multipart/form-data`."""

    signed_by = _id(required=False, help_text="The supervising broker's login id.")
    channel = serializers.ChoiceField(PAPER_CHANNELS, required=False)
    received_at = serializers.DateTimeField(required=False)
    scan = serializers.FileField(required=False)

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        given = {name: data.pop(name) for name in PAPER_FIELDS if name in data}
        if not given:
            return data
        require(self.context["request"].user, Role.CHAIR)
        if missing := [name for name in PAPER_FIELDS if name not in given]:
            required = self.error_messages["required"]
            raise serializers.ValidationError(dict.fromkeys(missing, required), "required")
        signer = User.objects.filter(pk=given["signed_by"], role=Role.MEMBER).first()
        if signer is None:
            raise Refusal("unknown_login", _("There is no such login."), field="signed_by")
        given["signed_by"] = signer
        return data | {"paper": Paper(**given)}


class CorrectionInput(PaperInput):
    trades = serializers.ListField(child=_id(), min_length=1, max_length=MOST_TRADES_NAMED)
    explanation = _text()

    def get_fields(self) -> dict[str, Any]:
        # Declared here, since a serializer's own `errors` holds its validation errors.
        mistakes = serializers.ListField(
            child=serializers.ChoiceField(Mistake.choices), min_length=1, max_length=len(Mistake)
        )
        return super().get_fields() | {"errors": mistakes}

    def validate_trades(self, ids: list[int]) -> list[Trade]:
        found = trades(self.context["request"].user).in_bulk(ids)
        if missing := [pk for pk in ids if pk not in found]:
            message = phrase(_("There is no such trade: %(id)s."), id=missing[0])
            raise Refusal("unknown_trade", message, field="trades")
        return list(found.values())


class OrderInput(Input):
    order = _id()

    def validate_order(self, pk: int) -> Order:
        if order := orders(self.context["request"].user).filter(pk=pk).first():
            return order
        raise Refusal("unknown_order", _("There is no such order."), field="order")


class CancellationRequestInput(OrderInput, CorrectionInput):
    pass


class CancellationAnswerInput(PaperInput):
    consent = Choice()
    reason = _text(allow_null=True, help_text="Needed for a refusal.")

    def validate_reason(self, reason: str | None) -> str:
        return reason or ""


class CancellationDecisionInput(Input):
    cancel = Choice()
    reason = _text(help_text="Needed for a refusal that the rules do not compel.")


class ExtensionInput(Input):
    minutes = serializers.IntegerField()
    reason = serializers.CharField(max_length=4000)


class CaseSuspensionInput(Input):
    until = serializers.DateTimeField(required=False)


class CallInput(Input):
    company = serializers.PrimaryKeyRelatedField(queryset=Company.objects.all(), pk_field=_id())
    subject = serializers.ChoiceField(Call.Subject.choices)
    person = serializers.CharField(max_length=150, allow_blank=True, default="")
    note = _text()
    at = serializers.DateTimeField(required=False)


class MotionInput(Input):
    ground = serializers.ChoiceField(list(WITHOUT_REQUEST))
    market = serializers.ChoiceField(Market.choices)
    day = serializers.DateField(required=False)
    instrument = serializers.CharField(max_length=40, required=False)
    period_start = serializers.DateTimeField(required=False)
    period_end = serializers.DateTimeField(required=False)
    removes_orders = Choice()
    stops_trading = serializers.BooleanField(default=False)
    reason = serializers.CharField(max_length=4000)

    def validate_instrument(self, code: str) -> Instrument:
        return instrument_by_code(code)
