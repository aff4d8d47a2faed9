"""Books and markets as they stand now, and the steps of those who run the session."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import Input, ReasonInput, step
from core.calendar import today
from core.models import User
from core.roles import EVERYONE
from instruments.models import Instrument
from instruments.selectors import with_reference_price
from trading.api.commands import JournalRoutes
from trading.choices import Phase
from trading.models import Command, MarketState, OrderBook
from trading.models.submissions import TradingTerm
from trading.refusals import raise_refusal
from trading.selectors import books
from trading.selectors.sessions import plan_for
from trading.services import hours, powers


def amount(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=None, decimal_places=2, **options)


class HaltInput(ReasonInput):
    until = serializers.DateTimeField(required=False)


class ResumeInput(Input):
    balancing = serializers.BooleanField(default=False)


class TermInput(Input):
    term = serializers.ChoiceField(TradingTerm.choices)


class TermChangeInput(TermInput, HaltInput):
    value = serializers.DecimalField(max_digits=12, decimal_places=2, allow_null=True)


class EndBalancingInput(Input):
    widen_to = serializers.DecimalField(max_digits=5, decimal_places=2, required=False)


class BalancingExtensionInput(Input):
    minutes = serializers.IntegerField(min_value=1, max_value=240)


class DynamicReferenceInput(ReasonInput):
    price = serializers.DecimalField(max_digits=12, decimal_places=2)


class DelayInput(ReasonInput):
    opens = serializers.TimeField()


class LevelSerializer(serializers.Serializer[Any]):
    price = amount()
    volume = serializers.IntegerField()
    orders = serializers.IntegerField()


class DepthSerializer(serializers.Serializer[Any]):
    buy = LevelSerializer(many=True)
    sell = LevelSerializer(many=True)


class IndicativePriceSerializer(serializers.Serializer[Any]):
    low = amount()
    high = amount()
    volume = serializers.IntegerField()
    surplus = serializers.IntegerField()
    band_needed = amount(allow_null=True)


class QuoteSerializer(serializers.ModelSerializer[Instrument]):
    reference_price = serializers.SerializerMethodField()
    phase = serializers.CharField(
        source="book.status",
        default=Phase.CLOSED,
        help_text="`closed`, `opening`, `continuous`, `balancing`, `closing` or `suspended`.",
    )
    last_price = amount(source="book.last_price", allow_null=True)
    static_low = amount(source="book.static_low", allow_null=True)
    static_high = amount(source="book.static_high", allow_null=True)
    dynamic_low = amount(source="book.dynamic_low", allow_null=True)
    dynamic_high = amount(source="book.dynamic_high", allow_null=True)
    max_volume = serializers.IntegerField(source="book.max_volume", allow_null=True)
    depth = DepthSerializer(source="book.depth", allow_null=True)

    class Meta:
        model = Instrument
        fields = read_only_fields = (
            "code", "market", "contract_size", "reference_price", "phase", "last_price",
            "static_low", "static_high", "dynamic_low", "dynamic_high", "max_volume", "depth",
        )  # fmt: skip

    @extend_schema_field(amount(allow_null=True))
    def get_reference_price(self, instrument: Any) -> str | None:
        book = getattr(instrument, "book", None)
        source = book if book and book.phase != Phase.CLOSED else instrument
        price: Decimal | None = source.reference_price
        return None if price is None else str(price)

    def to_representation(self, instance: Instrument) -> dict[str, Any]:
        data = super().to_representation(instance)
        return data | {"phase": data["phase"] or Phase.CLOSED.value}


class QuoteDetailSerializer(QuoteSerializer):
    indicative = serializers.SerializerMethodField()

    class Meta(QuoteSerializer.Meta):
        fields = read_only_fields = (*QuoteSerializer.Meta.fields, "indicative")  # type: ignore[assignment]

    @extend_schema_field(IndicativePriceSerializer(allow_null=True))
    def get_indicative(self, instrument: Instrument) -> Any:
        book: OrderBook | None = getattr(instrument, "book", None)
        found = book and book.phase not in (Phase.CLOSED, Phase.CONTINUOUS) and books.preview(book)
        return IndicativePriceSerializer(found).data if found else None


class PlanSerializer(serializers.Serializer[Any]):
    opens_at = serializers.DateTimeField()
    continuous_from = serializers.DateTimeField()
    continuous_until = serializers.DateTimeField()
    closes_at = serializers.DateTimeField()


class MarketSerializer(serializers.ModelSerializer[MarketState]):
    today = serializers.SerializerMethodField()

    class Meta:
        model = MarketState
        fields = read_only_fields = ("market", "is_open", "day", "today")

    @extend_schema_field(PlanSerializer(allow_null=True))
    def get_today(self, state: MarketState) -> Any:
        plan = plan_for(state.market, today())
        return PlanSerializer(plan).data if plan else None


def power(service: Callable[..., Command], body: type[Input], *, name: str) -> Any:
    """Like `step`, for a service whose command the reply waits for."""

    def route(self: "_Powers", request: Request, **kwargs: Any) -> Response:
        record = self.get_object()
        target = record.market if isinstance(record, MarketState) else record
        return self.queue(lambda: service(target, actor=self.user, **self.read(body)))

    route.__name__, route.__doc__ = name, service.__doc__
    routed = action(["post"], detail=True, url_path=name.replace("_", "-"))(route)
    return extend_schema(request=body)(routed)


class _Powers(JournalRoutes):
    roles = EVERYONE
    halt = power(powers.halt, HaltInput, name="halt")
    resume = power(powers.resume, ResumeInput, name="resume")
    change_term = power(powers.change_term, TermChangeInput, name="change_term")
    restore_term = power(powers.restore_term, TermInput, name="restore_term")

    def finished(self, entries: list[Command]) -> Response:
        raise_refusal(entries)
        return self.reply(self.get_object())


class QuoteRoutes(_Powers):
    """Each series' phase, bands and five best levels. The list has those quoted today."""

    lookup_field = "code"
    lookup_value_regex = "[A-Za-z0-9_-]{1,30}"
    start_balancing = power(powers.start_balancing, ReasonInput, name="start_balancing")
    end_balancing = power(powers.end_balancing, EndBalancingInput, name="end_balancing")
    extend_balancing = step(
        powers.extend_balancing, BalancingExtensionInput, name="extend_balancing"
    )
    set_reference = power(powers.set_reference, DynamicReferenceInput, name="set_reference")

    def get_serializer_class(self) -> type[QuoteSerializer]:
        return QuoteSerializer if self.action == "list" else QuoteDetailSerializer

    def visible(self, user: User) -> QuerySet[Instrument]:
        series = Instrument.objects.select_related("book")
        if self.action == "list":
            series = series.quoted_on(today())
        return with_reference_price(series, today())


def _delay_open(state: MarketState, **terms: Any) -> None:
    """Open today's session later."""
    hours.delay_open(state.market, **terms)


class MarketRoutes(_Powers):
    """Whether each market is open, and its hours today."""

    serializer_class = MarketSerializer
    ordering = ["market"]
    lookup_field = "market"
    lookup_value_regex = "[a-z0-9]{1,10}"
    end = power(powers.end_session, ReasonInput, name="end")
    delay = step(_delay_open, DelayInput, name="delay")

    def visible(self, user: User) -> QuerySet[MarketState]:
        return MarketState.objects.all()
