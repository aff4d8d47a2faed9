"""Orders, trades and the journal, scoped to who asks. A member sees only its own."""

from collections.abc import Collection
from typing import TypeVar

from django.db import models
from django.db.models import BigIntegerField, QuerySet

from brokers.models import Access
from brokers.selectors import has_access
from core.compiled import Compiled, among
from core.models import User
from core.roles import INSIDERS, Role
from trading.models import Command, MemberLimit, Order, OrderBlock, RateBreach, Trade
from trading.models.orders import OrderQuerySet
from trading.models.trades import TradeQuerySet

M = TypeVar("M", bound=models.Model)

OVERSEERS = INSIDERS | {Role.KNF}
# The clearing house sees every trade and limit, but only the orders placed for members.
READERS = OVERSEERS | {Role.CLEARING}
READERS_AND_MEMBERS = READERS | {Role.MEMBER}

_ORDERS = Compiled(
    lambda ids: (
        Order.objects.filter(among("pk", ids))
        .select_related("instrument")
        .only(*(field.name for field in Order._meta.fields), "instrument__code")
        .order_by()
    ),
    ids=BigIntegerField(),
)
_OUTCOMES = Compiled(
    lambda ids: (
        Order.objects.filter(among("pk", ids))
        .only("state", "reason", "open_volume", "filled_volume")
        .order_by()
    ),
    ids=BigIntegerField(),
)
_FILLS = Compiled(
    lambda ids: (
        Trade.objects.filter(among("buy_order", ids) | among("sell_order", ids))
        .only("number", "state", "price", "volume", "buy_order", "sell_order")
        .order_by("id")
    ),
    ids=BigIntegerField(),
)


def orders(user: User) -> OrderQuerySet:
    found = Order.objects.select_related("instrument", "company", "trigger_instrument")
    if user.role == Role.CLEARING:
        return found.filter(on_behalf=True)
    return found if user.role in OVERSEERS else found.filter(company=user.company_id)


def orders_with_fills(ids: list[int]) -> list[Order]:
    """For the reply to whoever has just entered or changed them."""
    return _with_fills(_ORDERS.records(ids=ids))


def outcomes(ids: list[int]) -> list[Order]:
    """Like `orders_with_fills`, with only what a batch's reply says."""
    return _with_fills(_OUTCOMES.records(ids=ids))


def _with_fills(found: list[Order]) -> list[Order]:
    traded = {order.pk: order for order in found if order.filled_volume}
    for order in traded.values():
        order.known_trades = []
    for trade in _FILLS.records(ids=list(traded)) if traded else ():
        for pk in (trade.buy_order_id, trade.sell_order_id):
            if pk in traded:
                traded[pk].known_trades.append(trade)
    return found


def is_broker(user: User) -> bool:
    return has_access(user, Access.Kind.BROKER)


def trades(user: User) -> TradeQuerySet:
    """A member's pages and replies must still leave out the other side."""
    found = Trade.objects.select_related("instrument")
    if user.role in READERS:
        return found.select_related("buyer", "seller")
    return found.of(user.company_id) if user.company_id else found.none()


def journal(user: User) -> QuerySet[Command]:
    if user.role in OVERSEERS:
        return Command.objects.all()
    if user.role == Role.CLEARING:
        return Command.objects.filter(concerns_clearing=True)
    return _own(Command.objects.all(), user)


def limits(user: User) -> QuerySet[MemberLimit]:
    return all_or_own(MemberLimit.objects.select_related("company"), user)


def blocks(user: User) -> QuerySet[OrderBlock]:
    return all_or_own(OrderBlock.objects.select_related("company", "instrument"), user)


def rate_breaches(user: User) -> QuerySet[RateBreach]:
    return all_or_own(RateBreach.objects.select_related("company"), user)


def all_or_own(
    records: QuerySet[M], user: User, readers: Collection[Role] = READERS
) -> QuerySet[M]:
    return records if user.role in readers else _own(records, user)


def _own(records: QuerySet[M], user: User) -> QuerySet[M]:
    return records.filter(company=user.company_id) if user.company_id else records.none()
