from typing import Any

from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers

from core.api.base import Input
from core.api.rulebook import RuleSerializer
from core.models import Amendment
from instruments.models import Instrument
from oversight.models import ChainHead
from oversight.selectors.files import plausible_day
from oversight.selectors.genuine import SHA256_PATTERN
from oversight.selectors.timelines import PLACE_PATTERN, Place
from trading.choices import Phase
from trading.models import OrderEvent


class TimelineQuery(Input):
    since = serializers.DateTimeField(required=False, validators=[plausible_day])
    until = serializers.DateTimeField(required=False, validators=[plausible_day])
    without_trading = serializers.BooleanField(default=False)
    after = serializers.RegexField(PLACE_PATTERN, required=False, help_text="From `next`.")
    limit = serializers.IntegerField(min_value=1, max_value=1000, default=100)

    def validate_after(self, text: str) -> Place:
        return Place.parse(text)


class TimelineItemSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField(source="place.at")
    origin = serializers.CharField(source="source", help_text="audit, journal, order_event, trade")
    id = serializers.IntegerField(source="place.id", help_text="Of the record in its origin.")
    actor = serializers.CharField(source="told.actor")
    action = serializers.CharField(source="told.action")
    summary = serializers.CharField(source="told.summary")
    detail = serializers.CharField(source="told.detail")
    record = serializers.CharField(source="told.record")
    rules_version = serializers.IntegerField()


class TimelineSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = TimelineItemSerializer(many=True)


class RuleChangeSerializer(serializers.ModelSerializer[Amendment]):
    class Meta:
        model = Amendment
        fields = ["parameter", "scope", "value", "resolution"]


class RuleVersionSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()
    since = serializers.DateTimeField(allow_null=True)
    until = serializers.DateTimeField(allow_null=True)
    began = RuleChangeSerializer(many=True)
    ended = RuleChangeSerializer(many=True)


class RuleValuesSerializer(RuleVersionSerializer):
    rules = RuleSerializer(many=True)


class PastBookQuery(Input):
    instrument = serializers.SlugRelatedField("code", queryset=Instrument.objects.all())
    at = serializers.DateTimeField(validators=[plausible_day])


class PastOrderSerializer(serializers.ModelSerializer[OrderEvent]):
    company = serializers.IntegerField(source="order.company_id")
    side = serializers.CharField(source="order.side")
    entered_at = serializers.DateTimeField(source="order.entered_at")

    class Meta:
        model = OrderEvent
        fields = ["order", "company", "side", "price", "open_volume", "state", "entered_at"]


@extend_schema_serializer(many=False)
class PastBookSerializer(serializers.Serializer[Any]):
    instrument = serializers.CharField(source="instrument.code")
    at = serializers.DateTimeField()
    phase = serializers.ChoiceField(Phase.choices)
    is_suspended = serializers.BooleanField()
    last_price = serializers.DecimalField(12, 2, source="last_trade.price", allow_null=True)
    bids = PastOrderSerializer(many=True)
    offers = PastOrderSerializer(many=True)
    outside = PastOrderSerializer(many=True)
    previous_change = serializers.DateTimeField(allow_null=True)
    next_change = serializers.DateTimeField(allow_null=True)


class PeriodQuery(Input):
    day_from = serializers.DateField(source="first_day")
    day_to = serializers.DateField(source="last_day")


class ChainHeadSerializer(serializers.ModelSerializer[ChainHead]):
    class Meta:
        model = ChainHead
        fields = ["id", "day", "published_at", "chains", "previous", "digest"]


class DocumentCheckInput(Input):
    file = serializers.FileField(required=False)
    sha256 = serializers.RegexField(SHA256_PATTERN, required=False)


class VerdictSerializer(serializers.Serializer[Any]):
    genuine = serializers.BooleanField()
