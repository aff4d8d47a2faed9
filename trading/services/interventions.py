"""Emergency functions: the member's kill function, and what others may do with its orders."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import Sum
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import notices
from core.text import phrase, verbatim
from core.venues import Market, Venue
from core.workflow import lock
from instruments.models import Instrument
from membership.selectors import may_trade, membership_of
from trading.choices import Side
from trading.engine import commands
from trading.models import Command, Order, OrderBlock, Trade
from trading.selectors.orders import is_broker
from trading.services import journal
from trading.services.exchange import OPERATORS
from trading.services.marks import check_marks
from trading.services.orders import AGENTS, company_of
from trading.tickets import Ticket


@transaction.atomic
def kill(*, actor: User, market: str = "", instrument: Instrument | None = None) -> list[Command]:
    """Take all the member's orders off the market at once (OTF §64). Any of its brokers may.

    Resting orders turn local, and stops are removed. A market or an instrument narrows it.
    """
    company = company_of(actor)
    if not is_broker(actor):
        raise Forbidden(
            "not_a_broker", _("Only a broker can use the kill function."), rule="OTF §64"
        )
    command = commands.Kill(company.pk, instrument.code if instrument else None)
    entries = _to_each(_markets(market, instrument), command, company, instrument, actor)
    audit.record("orders.kill", _("Used the kill function"), actor=actor, about=company)
    return entries


@transaction.atomic
def remove_orders(
    *,
    actor: Actor,
    company: Company,
    reason: str,
    market: str = "",
    instrument: Instrument | None = None,
) -> list[Command]:
    """Remove a member's orders, local ones too, at its request or to protect trading (OTF §79)."""
    require(actor, *OPERATORS)
    command = commands.Remove(company.pk, instrument.code if instrument else None)
    entries = _to_each(_markets(market, instrument), command, company, instrument, actor)
    title = _("The exchange removed the member's orders")
    scope: dict[str, Any] = {"market": market, "instrument": str(instrument or "")}
    audit.record("orders.remove", title, actor=actor, about=company, reason=reason, **scope)
    notices.tell_company(company, "orders.removed", title, verbatim(reason), data=scope)
    return entries


@transaction.atomic
def remove_order(order: Order, *, actor: Actor, reason: str) -> Command:
    """Remove one order, such as a mistaken duplicate (OTF §79.2)."""
    require(actor, *OPERATORS)
    if not order.is_live:
        raise Conflict("unknown_order", _("The order has already ended."))
    command = commands.Remove(order.company_id, orders=(order.pk,))
    [entry] = _to_each([order.market], command, order.company, order.instrument, actor)
    title = phrase(_("The exchange removed order %(number)s"), number=order.pk)
    audit.record("order.remove", title, actor=actor, about=order, reason=reason)
    notices.tell_company(order.company, "orders.removed", title, verbatim(reason), about=order)
    return entry


@transaction.atomic
def block_orders(
    *,
    actor: Actor,
    company: Company,
    reason: str,
    market: str = "",
    instrument: Instrument | None = None,
) -> OrderBlock:
    """Take no new orders from a member on a market or an instrument (OTF §64a)."""
    require(actor, *OPERATORS)
    if not (market or instrument):
        raise Refusal("scope_required", _("Name a market or an instrument."), field="market")
    [market] = _markets(market, instrument)
    block, is_new = OrderBlock.objects.get_or_create(
        company=company,
        market=market,
        instrument=instrument,
        lifted_at=None,
        defaults={"reason": reason},
    )
    if not is_new:
        raise Conflict("already_blocked", _("The member's orders are already blocked there."))
    command = commands.Block(company.pk, instrument.code if instrument else None)
    _to_each([market], command, company, instrument, actor)
    title = phrase(_("New orders are blocked: %(scope)s"), scope=instrument or Market(market))
    audit.record("order_block.start", title, actor=actor, about=block, reason=reason)
    notices.tell_company(company, "orders.blocked", title, verbatim(reason), about=block)
    return block


@transaction.atomic
def lift_block(block: OrderBlock, *, actor: Actor, reason: str) -> OrderBlock:
    """Take the member's orders again."""
    require(actor, *OPERATORS)
    block = lock(block)
    if block.lifted_at:
        raise Conflict("wrong_state", _("The block has already been lifted."))
    block.lifted_at = timezone.now()
    block.save(update_fields=["lifted_at"])
    instrument = block.instrument
    command = commands.Unblock(block.company_id, instrument.code if instrument else None)
    _to_each([block.market], command, block.company, instrument, actor)
    scope = instrument or Market(block.market)
    title = phrase(_("New orders are taken again: %(scope)s"), scope=scope)
    audit.record("order_block.lift", title, actor=actor, about=block, reason=reason)
    notices.tell_company(block.company, "orders.unblocked", title, verbatim(reason), about=block)
    return block


@transaction.atomic
def enter_on_behalf(
    *, actor: User, company: Company, reason: str, key: str = "", **fields: Any
) -> Command:
    """Place an order for a member, as the clearing house or, on the OTF, as the exchange.

    On the RIF the member must be suspended (RIF 2015 §16.5). On the OTF the order must reduce its
    position (OTF §62.1).
    """
    require(actor, *AGENTS)
    ticket = Ticket(**fields)
    ticket.check()
    instrument = ticket.instrument
    if earlier := journal.find(instrument.market, key):
        return earlier
    check_marks(company, [ticket])
    # Two such orders at once must not both count on the same position.
    Company.objects.select_for_update(no_key=True).get(pk=company.pk)
    if instrument.venue == Venue.OTF:
        _require_reduction(company, ticket)
    elif actor.role != Role.CLEARING:
        message = _("On the RIF, only the clearing house places orders for a member.")
        raise Forbidden("clearing_house_only", message, rule="RIF 2015 §16.5")
    elif not _is_suspended(company, instrument):
        message = _("Orders are placed only for a member whose own trading is suspended.")
        raise Refusal("member_not_suspended", message, rule="RIF 2015 §16.5", field="company")
    entry = journal.submit(
        instrument.market,
        ticket.command(company.pk, on_behalf=True),
        actor=actor,
        instrument=instrument,
        company_id=company.pk,
        context=ticket.particulars(actor.username),
        key=key,
    )
    title = phrase(_("Order %(number)s was placed for the member"), number=entry.pk)
    audit.record(
        "order.on_behalf",
        title,
        actor=actor,
        about=Order(pk=entry.pk),
        company=company,
        reason=reason,
    )
    notices.tell_company(
        company, "order.on_behalf", title, verbatim(reason), data={"order": entry.pk}
    )
    return entry


def _is_suspended(company: Company, instrument: Instrument) -> bool:
    is_member = membership_of(company, instrument.venue) is not None
    return is_member and not may_trade(company, instrument.market, instrument=instrument)


def _require_reduction(company: Company, ticket: Ticket) -> None:
    trades = Trade.objects.standing().filter(instrument=ticket.instrument)
    bought, sold = (
        side.aggregate(total=Sum("volume", default=0))["total"]
        for side in (trades.filter(buyer=company), trades.filter(seller=company))
    )
    placed = Order.objects.live().filter(
        company=company, instrument=ticket.instrument, side=ticket.side, on_behalf=True
    )
    waiting = Command.objects.filter(
        state=Command.State.WAITING,
        company=company,
        instrument=ticket.instrument,
        payload__contains={"on_behalf": True, "side": ticket.side},
    )
    taken = sum(entry.payload["volume"] for entry in waiting)
    taken += placed.aggregate(total=Sum("open_volume", default=0))["total"]
    position = sold - bought if ticket.side == Side.BUY else bought - sold
    room = max(position - taken, 0)
    if ticket.volume > room:
        message = _("The order must reduce the member's position: at most %(room)s contracts.")
        raise Refusal("not_reducing", phrase(message, room=room), rule="OTF §62.1", field="volume")


def _markets(market: str, instrument: Instrument | None) -> list[str]:
    if instrument and market and instrument.market != market:
        raise Refusal(
            "other_market", _("The instrument belongs to another market."), field="instrument"
        )
    if instrument:
        return [instrument.market]
    return [market] if market else list(Market.values)


def _to_each(
    markets: Iterable[str],
    command: commands.Command,
    company: Company,
    instrument: Instrument | None,
    actor: Actor,
) -> list[Command]:
    return journal.append(
        [
            journal.draft(
                market, command, actor=actor, instrument=instrument, company_id=company.pk
            )
            for market in markets
        ]
    )
