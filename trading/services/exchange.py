"""The exchange's own commands to the books.

Each returns its journal entry, still waiting; `journal.result_of` waits for it after the commit.
They are building blocks: the service that uses one gives the grounds, the notices and the audit
entry. `options` are the `at`, `key` and `context` of `journal.submit`.
"""

import secrets
from collections.abc import Collection
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Refusal
from core.roles import Role
from instruments.models import Instrument
from trading import signals
from trading.engine import commands
from trading.engine.terms import Override, Term
from trading.engine.words import Draw, Phase
from trading.models import Command, Trade
from trading.services import journal
from trading.units import MAX_PRICE, MAX_VOLUME, TICK, hundredths

OPERATORS = (Role.CHAIR, Role.BOARD)

# One instrument, or the code of a whole market.
Target = Instrument | str


def open_market(
    market: str, day: date, *, actor: Actor, fixing: bool = False, **options: Any
) -> Command:
    """Check the resting orders against the day's terms, and open every series quoted that day."""
    return _submit(market, commands.Open(day, fixing), actor, options)


def close_market(market: str, *, actor: Actor, **options: Any) -> Command:
    """Price the closing fixings, close every book, and expire the day's orders."""
    return _submit(market, commands.Close(_draw()), actor, options)


def start_closing_fixing(target: Target, *, actor: Actor, **options: Any) -> Command:
    return _submit(target, commands.StartCall(Phase.CLOSING, _code(target)), actor, options)


def start_balancing(target: Target, *, actor: Actor, **options: Any) -> Command:
    return _submit(target, commands.StartCall(Phase.BALANCING, _code(target)), actor, options)


def uncross(
    target: Target, *, actor: Actor, widen_to: Decimal | None = None, **options: Any
) -> Command:
    """End an instrument's balancing or fixing, or all of a market's fixings.

    `widen_to` is the dynamic band, in per cent, from now until the close (SZO §38.1).
    """
    width = None if widen_to is None else _basis_points(widen_to, "widen_to")
    return _submit(target, commands.Uncross(_draw(), _code(target), width), actor, options)


def halt(
    target: Target, cause: str, *, actor: Actor, until: datetime | None = None, **options: Any
) -> Command:
    """Suspend trading until a moment, or until `resume` names the same cause."""
    return _submit(target, commands.Halt(cause, _code(target), until), actor, options)


def resume(
    target: Target, cause: str, *, actor: Actor, balancing: bool = False, **options: Any
) -> Command:
    return _submit(target, commands.Resume(cause, _code(target), balancing), actor, options)


def change_term(
    target: Target,
    term: Term,
    value: Decimal | int | None,
    *,
    actor: Actor,
    until: datetime | None = None,
    **options: Any,
) -> Command:
    """Set a band in per cent or the cap in contracts, until a moment or else the next close.

    None lifts it.
    """
    if value is not None and term is not Term.MAX_VOLUME:
        value = _basis_points(Decimal(value), "value")
    elif value is not None and (value != int(value) or not 1 <= value <= MAX_VOLUME):
        raise Refusal("invalid_cap", _("A cap is a whole number of contracts."), field="value")
    override = Override(None if value is None else int(value), until)
    return _submit(target, commands.ChangeTerm(term, override, _code(target)), actor, options)


def restore_term(target: Target, term: Term, *, actor: Actor, **options: Any) -> Command:
    return _submit(target, commands.ChangeTerm(term, None, _code(target)), actor, options)


def set_dynamic_reference(
    instrument: Instrument, price: Decimal, *, actor: Actor, **options: Any
) -> Command:
    """The dynamic band's reference until the next trade (SZO §38.1)."""
    if price % TICK or not TICK <= price <= MAX_PRICE:
        raise Refusal("invalid_price", _("A price is above zero, to the grosz."), field="price")
    return _submit(
        instrument, commands.Announce(instrument.code, hundredths(price)), actor, options
    )


def cancel_trades(trades: Collection[Trade], *, actor: Actor, **options: Any) -> Command:
    """All of them or, if one no longer stands when its turn comes, none."""
    markets = {trade.market for trade in trades}
    if len(markets) != 1:
        raise Refusal("one_market", _("Name at least one trade, and all from one market."))
    serials = tuple(sorted({trade.serial for trade in trades}))
    return _submit(markets.pop(), commands.CancelTrades(serials), actor, options)


@transaction.atomic
def exclude_from_settlement(trades: Collection[Trade], *, actor: Actor) -> None:
    """The trades stand, but leave the daily settlement price (SZO §55). No book changes."""
    require(actor, *OPERATORS)
    named = Trade.objects.standing().filter(pk__in=[trade.pk for trade in trades])
    changed = list(named.filter(excluded_from_settlement=False).select_for_update(no_key=True))
    for trade in changed:
        trade.excluded_from_settlement = True
        trade.save(update_fields=["excluded_from_settlement"])
        summary = _("Left the trade out of the settlement price")
        audit.record("trade.exclude", summary, actor=actor, about=trade)
    if changed:
        signals.trades_excluded.send(Trade, trades=changed, actor=actor)


def _submit(
    target: Target, command: commands.Command, actor: Actor, options: dict[str, Any]
) -> Command:
    require(actor, *OPERATORS)
    if isinstance(target, Instrument):
        return journal.submit(target.market, command, actor=actor, instrument=target, **options)
    return journal.submit(target, command, actor=actor, **options)


def _code(target: Target) -> str | None:
    return target.code if isinstance(target, Instrument) else None


def _draw() -> Draw:
    """Drawn beforehand and kept in the journal, so that a replay gives the same price."""
    return secrets.choice(list(Draw))


def _basis_points(percent: Decimal, field: str) -> int:
    if percent % TICK or not 0 < percent <= 100:
        message = _("A band is from 0.01 to 100 per cent, with at most two decimal places.")
        raise Refusal("invalid_band", message, field=field)
    return hundredths(percent)
