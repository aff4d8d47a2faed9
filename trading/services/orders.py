"""A member's orders. Each service returns its journal entry, still waiting for the matcher.

The journal names the actor, so these write no audit entries of their own. Whether the member may
trade is judged by the matcher, when the order's turn comes.
"""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from brokers.selectors import trading_authority
from core.actors import require, require_company
from core.errors import Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.text import phrase
from core.venues import Market, Venue
from trading.engine import commands
from trading.models import Command, Order
from trading.services import journal
from trading.services.marks import check_marks
from trading.services.rates import check_rate
from trading.tickets import Ticket, check_price, check_volume
from trading.units import hundredths

MAX_BATCH = 500
# Those who may place orders for a member, and so change them.
AGENTS = (Role.CLEARING, Role.CHAIR, Role.BOARD)


def enter_order(*, actor: User, key: str = "", **fields: Any) -> Command:
    """Enter an order, with the fields of a `Ticket`. Sent again with its `key`, it enters once."""
    return enter_ticket(Ticket(**fields), actor=actor, key=key)


def enter_ticket(ticket: Ticket, *, actor: User, key: str = "") -> Command:
    company = company_of(actor)
    ticket.check()
    _admit([ticket], company, actor)
    return journal.submit(
        ticket.instrument.market,
        ticket.command(company.pk),
        actor=actor,
        instrument=ticket.instrument,
        company_id=company.pk,
        context=ticket.particulars(actor.username),
        key=key,
    )


def enter_orders(tickets: Sequence[Ticket], *, actor: User) -> list[Command]:
    """Enter several orders, in turn. If one is badly formed, none is entered."""
    company = company_of(actor)
    if not 1 <= len(tickets) <= MAX_BATCH:
        message = phrase(_("A batch holds from 1 to %(most)s orders."), most=MAX_BATCH)
        raise Refusal("batch_size", message, field="orders")
    for index, ticket in enumerate(tickets):
        try:
            ticket.check()
        except Refusal as refusal:
            refusal.field = f"orders.{index}.{refusal.field}"
            raise
    _admit(tickets, company, actor)
    return journal.append(
        [
            journal.draft(
                ticket.instrument.market,
                ticket.command(company.pk),
                actor=actor,
                instrument=ticket.instrument,
                company_id=company.pk,
                particulars=ticket.particulars(actor.username),
            )
            for ticket in tickets
        ]
    )


def change_order(
    order: Order, *, actor: User, price: Decimal | None = None, volume: int | None = None
) -> Command:
    """Change the limit or the open volume. Only a cut keeps the order's time (SZO §29)."""
    if price is None and volume is None:
        raise Refusal("nothing_to_change", _("Give a new price, a new volume, or both."))
    check_price(price)
    check_volume(volume)
    return _act(order, commands.Modify(order.pk, hundredths(price), volume), actor)


def cancel_order(order: Order, *, actor: User) -> Command:
    """Cancel what is left of an order (SZO §30)."""
    return _act(order, commands.Cancel(order.pk), actor)


def suspend_order(order: Order, *, actor: User) -> Command:
    """Take an order off the market, and keep it as a local one (SZO §28.3)."""
    return _act(order, commands.Suspend(order.pk), actor)


def activate_order(order: Order, *, actor: User) -> Command:
    """Put a local order on the market, with a new time (SZO §28.2)."""
    return _act(order, commands.Activate(order.pk), actor)


def _admit(tickets: Sequence[Ticket], company: Company, actor: User) -> None:
    for venue, account in sorted({(each.instrument.venue, each.account) for each in tickets}):
        trading_authority(actor, venue, account=account)
    check_marks(company, tickets)
    for venue, count in Counter(each.instrument.venue for each in tickets).items():
        check_rate(company, Venue(venue), count)


def _act(order: Order, command: commands.OrderCommand, actor: User) -> Command:
    venue = Market(order.market).venue
    if order.on_behalf:
        if actor.role == Role.MEMBER:
            message = _("This order was placed for the member, which cannot change it.")
            raise Forbidden("placed_on_behalf", message, rule="RIF 2015 §16.5; OTF §62")
        require(actor, *AGENTS)
    else:
        require_company(actor, order.company)
        authority = trading_authority(actor, venue, account=order.account)
        if order.placed_by_id != actor.pk and not authority.manages_all_orders:
            message = _("A colleague entered this order, and you may manage only your own.")
            raise Forbidden("colleagues_order", message)
        # A member can always take an order off the market, however fast it has been sending.
        if not isinstance(command, commands.Cancel | commands.Suspend):
            if not _is_cut(order, command):
                check_marks(order.company, [order])
            check_rate(order.company, venue)
    return journal.submit(
        order.market, command, actor=actor, instrument=order.instrument, company_id=order.company_id
    )


def _is_cut(order: Order, command: commands.OrderCommand) -> bool:
    return (
        isinstance(command, commands.Modify)
        and command.price in (None, hundredths(order.price))
        and (command.volume or 0) <= order.open_volume
    )


def company_of(actor: User) -> Company:
    require(actor, Role.MEMBER)
    assert actor.company is not None
    return actor.company
