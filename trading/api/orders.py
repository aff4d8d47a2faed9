"""Entering and managing orders."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import require
from core.api.base import Input, ReasonInput
from core.api.errors import ErrorSerializer
from core.filters import DayFilter, IdFilter
from core.models import User
from core.roles import Role
from trading.api import inputs
from trading.api.commands import JournalRoutes, QueuedSerializer, error_of
from trading.filters import OrderFilter
from trading.models import Command, Order, OrderEvent, Trade
from trading.models.journal import Kind
from trading.refusals import raise_refusal
from trading.selectors import orders as selectors
from trading.services import interventions, journal, orders
from trading.services.exchange import OPERATORS
from trading.tickets import Ticket


class FillSerializer(serializers.ModelSerializer[Trade]):
    class Meta:
        model = Trade
        fields = read_only_fields = ("id", "number", "state", "price", "volume")


class OrderSerializer(serializers.ModelSerializer[Order]):
    instrument = serializers.CharField()
    trigger_instrument = serializers.CharField(allow_null=True)
    trades = FillSerializer(many=True)

    class Meta:
        model = Order
        fields = read_only_fields = (
            "id", "state", "reason", "instrument", "market", "company", "side", "price", "volume",
            "open_volume", "filled_volume", "validity", "until", "good_until", "trigger",
            "trigger_price", "trigger_instrument", "account", "client_code", "decision_code",
            "execution_code", "algorithm", "market_maker", "hedging", "reference", "on_behalf",
            "entered_at", "priority_at", "updated_at", "auction", "trades",
        )  # fmt: skip


class BatchItemSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    state = serializers.CharField(source="order.state", default=Order.State.REFUSED)
    open_volume = serializers.IntegerField(source="order.open_volume", default=0)
    trades = FillSerializer(source="order.trades", many=True, default=list)
    refusal = ErrorSerializer(allow_null=True)


class BatchResultSerializer(serializers.Serializer[Any]):
    results = BatchItemSerializer(many=True)


class OrdersTakenOffSerializer(serializers.Serializer[Any]):
    orders = serializers.IntegerField(help_text="How many orders were taken off the market.")


class OrderEventSerializer(serializers.ModelSerializer[OrderEvent]):
    class Meta:
        model = OrderEvent
        fields = read_only_fields = (
            "id", "at", "step", "reason", "state", "price", "open_volume", "trade",
        )  # fmt: skip


class OrderApiFilter(OrderFilter, filters.FilterSet):
    auction = IdFilter()
    company = IdFilter()
    reference = filters.CharFilter()
    day_from = DayFilter("entered_at", "date__gte")
    day_to = DayFilter("entered_at", "date__lte")


# A model serializer works out its fields anew for each instance, which an order cannot wait for.
_ORDER, _BATCH = OrderSerializer(), BatchResultSerializer()
_EXAMPLE = {"instrument": "C_EUA-20", "side": "buy", "price": "300.00", "volume": 1}


def _documented(body: type[Input] | None, code: int, reply: Any) -> Any:
    return extend_schema(request=body, responses={code: reply})


def _order_step(service: Callable[..., Command], name: str, body: type[Input] = Input) -> Any:
    def route(self: "OrderRoutes", request: Request, **kwargs: Any) -> Response:
        require(self.user, Role.MEMBER, *orders.AGENTS)
        order = self.get_object()
        return self.queue(lambda: service(order, actor=self.user, **self.read(body)))

    route.__name__, route.__doc__ = name, service.__doc__
    documented = _documented(None if body is Input else body, 200, OrderSerializer)
    return documented(action(["post"], detail=True)(route))


class OrderRoutes(JournalRoutes):
    """A member's own orders, refused ones included. Staff and auditors see every order."""

    roles = selectors.READERS_AND_MEMBERS
    serializer_class = OrderSerializer
    filterset_class = OrderApiFilter

    change = _order_step(orders.change_order, "change", inputs.OrderChangeInput)
    cancel = _order_step(orders.cancel_order, "cancel")
    suspend = _order_step(orders.suspend_order, "suspend")
    activate = _order_step(orders.activate_order, "activate")
    remove = _order_step(interventions.remove_order, "remove", ReasonInput)

    def visible(self, user: User) -> QuerySet[Order]:
        found = selectors.orders(user)
        return found.prefetch_related("purchases", "sales") if self.action == "list" else found

    @extend_schema(responses={200: OrderSerializer, 202: QueuedSerializer})
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The order, or 202 while it still waits in the journal."""
        entry = selectors.journal(self.user).filter(pk=kwargs["pk"], kind=Kind.ENTER).first()
        if entry is None:
            raise Http404
        if entry.is_waiting:
            return self.still_waiting([entry])
        return super().retrieve(request, *args, **kwargs)

    @extend_schema(examples=[OpenApiExample("A limit order", _EXAMPLE, request_only=True)])
    @_documented(inputs.OrderInput, 201, OrderSerializer)
    def create(self, request: Request) -> Response:
        """Enter an order, and wait for what becomes of it."""
        require(self.user, Role.MEMBER)
        fields = self.read(inputs.OrderInput)
        return self.queue(lambda: orders.enter_order(actor=self.user, **fields))

    @_documented(inputs.BatchInput, 201, BatchResultSerializer)
    @action(["post"], detail=False)
    def batch(self, request: Request) -> Response:
        """Enter up to 500 orders, in turn. Each has its own result, which may be a refusal."""
        require(self.user, Role.MEMBER)
        tickets = [Ticket(**fields) for fields in self.read(inputs.BatchInput)["orders"]]
        return self.queue(lambda: orders.enter_orders(tickets, actor=self.user))

    @_documented(inputs.ScopeInput, 200, OrdersTakenOffSerializer)
    @action(["post"], detail=False)
    def kill(self, request: Request) -> Response:
        """Take all the member's orders off the market, or those of one market or instrument."""
        scope = self.read(inputs.ScopeInput)
        return self.queue(lambda: interventions.kill(actor=self.user, **scope))

    @_documented(inputs.MemberScopeInput, 200, OrdersTakenOffSerializer)
    @action(["post"], detail=False, url_path="remove-all")
    def remove_all(self, request: Request) -> Response:
        """For the chair and the Board: remove a member's orders."""
        require(self.user, *OPERATORS)
        scope = self.read(inputs.MemberScopeInput)
        return self.queue(lambda: interventions.remove_orders(actor=self.user, **scope))

    @_documented(inputs.OnBehalfInput, 201, OrderSerializer)
    @action(["post"], detail=False, url_path="on-behalf")
    def on_behalf(self, request: Request) -> Response:
        """For the clearing house and the exchange: place an order for a member."""
        require(self.user, *orders.AGENTS)
        fields = self.read(inputs.OnBehalfInput)
        return self.queue(lambda: interventions.enter_on_behalf(actor=self.user, **fields))

    @extend_schema(responses=OrderEventSerializer(many=True), filters=False)
    @action(detail=True)
    def events(self, request: Request, pk: str) -> Response:
        """Every step in the order's life, newest first."""
        page = self.paginate_queryset(self.get_object().events.all())
        return self.get_paginated_response(OrderEventSerializer(page, many=True).data)

    def awaited(self, ids: list[int]) -> Response:
        """A new order that carries no cause of refusal tells the result without its entry."""
        if self.action not in ("create", "batch"):
            return super().awaited(ids)
        is_batch = self.action == "batch"
        found = journal.poll(ids, selectors.outcomes if is_batch else selectors.orders_with_fills)
        if len(found) < len(ids) or any(order.reason for order in found.values()):
            return self.reply_about(list(Command.objects.filter(pk__in=ids).order_by("pk")))
        if is_batch:
            return _batch_result([{"id": pk, "order": found[pk], "refusal": None} for pk in ids])
        return Response(_ORDER.to_representation(found[ids[0]]), status.HTTP_201_CREATED)

    def finished(self, entries: list[Command]) -> Response:
        if self.action == "batch":
            found = {each.pk: each for each in selectors.outcomes([each.pk for each in entries])}
            return _batch_result(
                [
                    {"id": entry.pk, "order": found.get(entry.pk), "refusal": error_of(entry)}
                    for entry in entries
                ]
            )
        raise_refusal(entries)
        if self.action in ("kill", "remove_all"):
            return Response({"orders": sum(entry.result["orders"] for entry in entries)})
        [entry] = entries
        [order] = selectors.orders_with_fills([int(self.kwargs.get("pk", entry.pk))])
        code = status.HTTP_201_CREATED if entry.kind == Kind.ENTER else status.HTTP_200_OK
        return Response(_ORDER.to_representation(order), code)


def _batch_result(results: list[dict[str, Any]]) -> Response:
    return Response(_BATCH.to_representation({"results": results}), status.HTTP_201_CREATED)
