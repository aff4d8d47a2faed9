"""Routes for auctions. A bid is an order, so `orders/` changes and cancels it."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.actors import require
from core.api.base import Input, Public, ReasonInput, RecordRoutes, step
from core.roles import Role
from trading.api.commands import JournalRoutes, QueuedSerializer
from trading.api.inputs import InstrumentField, MemberField, code_field
from trading.api.orders import OrderSerializer
from trading.choices import Account, Side
from trading.models import Auction, Command, Order
from trading.refusals import raise_refusal
from trading.selectors import auctions as selectors
from trading.selectors.orders import READERS_AND_MEMBERS
from trading.services import auction_decisions, auction_requests, auctions
from trading.views.auctions import AuctionFilter

PUBLIC_FIELDS = (
    "id", "number", "state", "market", "instrument", "side", "volume", "day", "announced_at",
    "opens_at", "closes_at", "ended_at", "traded_volume", "price", "best_bid",
)  # fmt: skip
OFFER_FIELDS = (
    "company", "member", "account", "client_code", "by_clearing_house", "requested_at",
    "proposed_start", "minimum_volume", "announce_by", "withdraw_by", "ground", "reason",
)  # fmt: skip


class AuctionLimitInput(Input):
    price = serializers.DecimalField(max_digits=12, decimal_places=2)


class _OrderTerms(AuctionLimitInput):
    volume = serializers.IntegerField()
    account = serializers.ChoiceField(Account.choices, required=False)
    client_code = code_field()


class AuctionRequestInput(_OrderTerms):
    instrument = InstrumentField()
    side = serializers.ChoiceField(Side.choices, help_text="The offeror's.")
    day = serializers.DateField()
    start = serializers.TimeField(required=False, help_text="From the clearing house only.")


class ClearingAuctionRequestInput(AuctionRequestInput):
    member = MemberField(
        source="company", required=False, help_text="From the clearing house only."
    )


class BidInput(_OrderTerms):
    decision_code = code_field()
    execution_code = code_field()
    algorithm = code_field()
    hedging = serializers.BooleanField(required=False)
    reference = code_field()


class AuctionAcceptanceInput(Input):
    opens = serializers.TimeField(required=False, help_text="Warsaw time.")
    closes = serializers.TimeField(required=False)
    waive_minimum = serializers.BooleanField(required=False)


class AuctionRefusalInput(ReasonInput):
    ground = serializers.ChoiceField(Auction.Ground.choices)


class PublicAuctionSerializer(serializers.ModelSerializer[Auction]):
    instrument = serializers.CharField()
    price = serializers.DecimalField(
        12,
        2,
        source="limit_price",
        allow_null=True,
        help_text="The offeror's limit. Others see it only once the auction is unresolved.",
    )

    class Meta:
        model = Auction
        fields: tuple[str, ...] = PUBLIC_FIELDS
        read_only_fields = fields

    def to_representation(self, instance: Auction) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if not selectors.knows_offer(self.context["request"].user, instance):
            shown = {name: shown[name] for name in PUBLIC_FIELDS}
            if instance.state != Auction.State.UNRESOLVED:
                shown["price"] = None
        return shown


class AuctionSerializer(PublicAuctionSerializer):
    """The fields from `company` on are left out for other members."""

    member = serializers.CharField(source="company.code", required=False)

    class Meta(PublicAuctionSerializer.Meta):
        fields = PUBLIC_FIELDS + OFFER_FIELDS
        read_only_fields = PUBLIC_FIELDS
        extra_kwargs = {name: {"required": False} for name in OFFER_FIELDS}


class PublicAuctionRoutes(Public, RecordRoutes):
    """Announced auctions and their results."""

    serializer_class = PublicAuctionSerializer
    filterset_class = AuctionFilter

    def visible(self, user: Any) -> QuerySet[Auction]:
        return selectors.auctions(user)


class AuctionRoutes(JournalRoutes):
    """Announced auctions and one's own requests. Staff, auditors and KNF see every request."""

    roles = READERS_AND_MEMBERS
    serializer_class = AuctionSerializer
    filterset_class = AuctionFilter

    accept = step(auction_decisions.accept, AuctionAcceptanceInput, name="accept")
    refuse = step(auction_decisions.refuse, AuctionRefusalInput, name="refuse")
    call_off = step(auction_decisions.call_off, ReasonInput, name="call_off")
    change_limit = step(auction_requests.change_limit, AuctionLimitInput, name="change_limit")
    withdraw = step(auction_requests.withdraw, ReasonInput, name="withdraw")

    def visible(self, user: Any) -> QuerySet[Auction]:
        return selectors.auctions(user)

    @extend_schema(
        request=ClearingAuctionRequestInput, description=auction_requests.request_auction.__doc__
    )
    def create(self, request: Request) -> Response:
        require(self.user, *auction_requests.REQUESTERS)
        # A member's body has no `member`, so it cannot be used to try other members' codes.
        is_clearing = self.user.role == Role.CLEARING
        fields = self.read(ClearingAuctionRequestInput if is_clearing else AuctionRequestInput)
        return self.reply(auction_requests.request_auction(actor=self.user, **fields), 201)

    @extend_schema(request=BidInput, responses={201: OrderSerializer, 202: QueuedSerializer})
    @action(["post"], detail=True)
    def bid(self, request: Request, **kwargs: Any) -> Response:
        """Enter a sealed bid. `orders/?auction={id}` lists one's own."""
        auction = self.get_object()
        require(self.user, Role.MEMBER)
        return self.queue(lambda: auctions.bid(auction, actor=self.user, **self.read(BidInput)))

    def finished(self, entries: list[Command]) -> Response:
        raise_refusal(entries)
        return Response(OrderSerializer(Order.objects.get(pk=entries[0].pk)).data, 201)
