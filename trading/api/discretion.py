"""Routes for discretion: its parameters, the analyses, the switches and the caps in force."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from core.api.base import (
    ComputedRoutes,
    Input,
    Public,
    ReasonInput,
    RecordRoutes,
    creation,
    step,
)
from core.calendar import today
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument
from trading.api.inputs import InstrumentField
from trading.models import DiscretionAnalysis, DiscretionReference, DiscretionSwitch
from trading.selectors import discretion as selectors
from trading.selectors.orders import OVERSEERS
from trading.services import discretion, discretion_references


def _average() -> serializers.DecimalField:
    return serializers.DecimalField(12, 2, min_value=Decimal(0), required=False)


class DiscretionCapInput(Input):
    cap = serializers.IntegerField(required=False)


class DiscretionScopeInput(DiscretionCapInput):
    instrument = InstrumentField(required=False)
    product = serializers.ChoiceField(Product.choices, required=False)
    period_kind = serializers.ChoiceField(PeriodKind.choices, required=False)
    trade_size = _average()


class DiscretionEmergencyInput(DiscretionCapInput, ReasonInput):
    traded = _average()
    unfilled_buys = _average()
    unfilled_sells = _average()
    trade_size = _average()


class DiscretionParameterSerializer(serializers.ModelSerializer[DiscretionReference]):
    instrument = serializers.CharField(allow_null=True, help_text="Null for a group.")

    class Meta:
        model = DiscretionReference
        fields = read_only_fields = (
            "id", "state", "kind", "product", "period_kind", "instrument", "period_start",
            "period_end", "traded", "unfilled_buys", "unfilled_sells", "trade_size", "cap",
            "decide_by", "decided_at", "first_day", "reason",
        )  # fmt: skip


class DiscretionSwitchSerializer(serializers.ModelSerializer[DiscretionSwitch]):
    instrument = serializers.CharField()

    class Meta:
        model = DiscretionSwitch
        fields = read_only_fields = (
            "id", "state", "instrument", "direction", "day", "decided_at", "first_day", "cap",
        )  # fmt: skip


class DiscretionAnalysisSerializer(serializers.ModelSerializer[DiscretionAnalysis]):
    instrument = serializers.CharField()
    meets_conditions = serializers.BooleanField(allow_null=True)

    class Meta:
        model = DiscretionAnalysis
        fields = read_only_fields = (
            "id", "instrument", "day", "traded", "trade_count", "unfilled_buys", "unfilled_sells",
            "reference", "meets_conditions",
        )  # fmt: skip


class DiscretionCapSerializer(serializers.Serializer[Any]):
    instrument = serializers.CharField()
    cap = serializers.IntegerField()


class _References(RecordRoutes):
    serializer_class = DiscretionParameterSerializer

    def visible(self, user: Any) -> QuerySet[DiscretionReference]:
        return selectors.references(user)


class _Switches(RecordRoutes):
    serializer_class = DiscretionSwitchSerializer

    def visible(self, user: Any) -> QuerySet[DiscretionSwitch]:
        return selectors.switches(user)


class ReferenceRoutes(_References):
    """The reference parameters of each series or group, with those still proposed."""

    roles = OVERSEERS
    create = creation(discretion_references.establish, DiscretionScopeInput)
    approve = step(discretion_references.approve, DiscretionCapInput, name="approve")
    keep = step(discretion_references.keep, ReasonInput, name="keep")
    emergency = step(
        discretion_references.change_in_emergency,
        DiscretionEmergencyInput,
        name="emergency",
        replies=DiscretionParameterSerializer,
    )


class SwitchRoutes(_Switches):
    """Proposals to switch a cap on or off, and the decisions on them."""

    roles = OVERSEERS
    decide = step(discretion.decide, name="decide")
    decline = step(discretion.decline, ReasonInput, name="decline")


class AnalysisRoutes(RecordRoutes):
    """Each OTF series' volumes in each session."""

    roles = OVERSEERS
    serializer_class = DiscretionAnalysisSerializer

    def visible(self, user: Any) -> QuerySet[DiscretionAnalysis]:
        return selectors.analyses(user)


class PublicReferenceRoutes(Public, _References):
    """Approved discretion parameters, newest first."""


class PublicSwitchRoutes(Public, _Switches):
    """Decisions to switch a cap on or off, newest first."""


class PublicCapRoutes(Public, ComputedRoutes):
    """The discretion caps that bind today."""

    serializer_class = DiscretionCapSerializer

    def rows(self) -> Iterable[Any]:
        quoted = list(Instrument.objects.quoted_on(today()))
        caps = selectors.caps_on(quoted, today())
        return [
            {"instrument": each.code, "cap": caps[each.pk]} for each in quoted if each.pk in caps
        ]
