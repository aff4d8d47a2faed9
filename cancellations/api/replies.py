from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cancellations.grounds import Mistake
from cancellations.models import Call, Case, CoveredTrade, Filing, Party
from cancellations.selectors.assessment import Verdict
from cancellations.selectors.cases import READERS, is_applicant
from cancellations.selectors.stakes import Stakes
from core.api.base import DocumentUrlField

# What a party may read of a case. Whatever is not listed here reaches it as null (SZO §46).
_FOR_A_PARTY = frozenset({
    "id", "number", "state", "ground", "venue", "market", "instrument", "day", "accepted_at",
    "answer_by", "is_obvious", "suspended_until", "period_start", "period_end", "removes_orders",
    "stops_trading", "decide_by", "resolution", "decision_pdf", "cancelled_at", "cancelled_value",
    "closed_at", "trades", "answers", "forms",
})  # fmt: skip


def _money(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=24, decimal_places=2, **options)


class CoveredTradeSerializer(serializers.ModelSerializer[CoveredTrade]):
    id = serializers.IntegerField(source="trade_id")
    number = serializers.CharField(source="trade.number")
    price = _money(source="trade.price")
    volume = serializers.IntegerField(source="trade.volume")
    state = serializers.CharField(source="trade.state")

    class Meta:
        model = CoveredTrade
        fields = ["id", "number", "price", "volume", "state", "is_named"]


class CancellationAnswerSerializer(serializers.ModelSerializer[Party]):
    class Meta:
        model = Party
        fields = ["company", "told_at", "answer_by", "answered_at", "consent", "reason"]


class CancellationFormSerializer(serializers.ModelSerializer[Filing]):
    signed_by = serializers.CharField(source="signed_by.full_name")
    pdf = DocumentUrlField(source="form_id")
    scan = DocumentUrlField(source="scan_id")

    class Meta:
        model = Filing
        fields = ["kind", "company", "channel", "received_at", "signed_by", "pdf", "scan"]


class CallSerializer(serializers.ModelSerializer[Call]):
    class Meta:
        model = Call
        fields = ["id", "at", "company", "subject", "person", "note"]


class CancellationSerializer(serializers.ModelSerializer[Case]):
    """For a case from `selectors.cases_in_full`."""

    instrument = serializers.CharField(source="instrument.code", allow_null=True)
    applicant = serializers.IntegerField(source="company_id", allow_null=True)
    trades = CoveredTradeSerializer(source="shown_trades", many=True)
    answers = CancellationAnswerSerializer(source="shown_parties", many=True)
    forms = CancellationFormSerializer(source="shown_filings", many=True)
    calls = CallSerializer(source="shown_calls", many=True)
    reason = serializers.CharField(source="reasons")
    decision_pdf = DocumentUrlField(source="decision_pdf_id")

    class Meta:
        model = Case
        fields = (
            "id", "number", "state", "ground", "venue", "market", "instrument", "day", "applicant",
            "order", "errors", "explanation", "filed_at", "file_by", "corrected_at", "faults",
            "accepted_at", "answer_by", "is_obvious", "suspended_until", "period_start",
            "period_end", "removes_orders", "stops_trading", "decide_by", "resolution", "reason",
            "decision_pdf", "cancelled_at", "cancelled_value", "closed_at", "trades", "answers",
            "forms", "calls",
        )  # fmt: skip

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        fields["errors"] = serializers.ListField(child=serializers.ChoiceField(Mistake.choices))
        for name in fields.keys() - _FOR_A_PARTY:
            fields[name].allow_null = True
        return fields

    def to_representation(self, case: Case) -> dict[str, Any]:
        user, data = self.context["request"].user, super().to_representation(case)
        if user.role in READERS:
            return data
        if is_applicant(case, user):
            # Staff's own words may name a party. They reach the applicant masked, in its notices
            # and its copy of the decision.
            return data | {"faults": None, "reason": None, "calls": None}
        return {name: value if name in _FOR_A_PARTY else None for name, value in data.items()}


class ConditionSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    description = serializers.CharField(source="label")
    rule = serializers.CharField(source="basis")
    state = serializers.CharField(source="status", help_text="`met`, `open` or `failed`.")
    given = serializers.IntegerField(source="share.given", allow_null=True)
    needed = serializers.IntegerField(source="share.needed", allow_null=True)
    total = serializers.IntegerField(source="share.total", allow_null=True)


class AssessmentSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Verdict.choices)
    conditions = ConditionSerializer(many=True)


class NameableTradeSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    number = serializers.CharField()
    file_by = serializers.DateTimeField()


class StakesSerializer(serializers.Serializer[Stakes]):
    trades = serializers.SerializerMethodField()
    file_by = serializers.DateTimeField()
    is_late = serializers.BooleanField()
    value = _money()
    request_fee = _money(source="fees.request")
    granted_fee = _money(source="fees.granted")

    @extend_schema_field(NameableTradeSerializer(many=True))
    def get_trades(self, stakes: Stakes) -> Any:
        rows = [
            {"id": trade.pk, "number": trade.number, "file_by": deadline}
            for trade, deadline in stakes.deadlines.items()
        ]
        return NameableTradeSerializer(rows, many=True).data
