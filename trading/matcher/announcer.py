"""Sends the signals of `trading.signals` for a command that has been stored."""

import logging
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from trading import signals
from trading.engine import commands, events
from trading.matcher.cache import Cache
from trading.matcher.recorder import Applied
from trading.models import Command, Trade
from trading.models.journal import ORDER_KINDS
from trading.units import decimal

logger = logging.getLogger(__name__)


def balancings_started(applied: Applied) -> list[str]:
    return [
        event.instrument for event in applied.happened if type(event) is events.BalancingStarted
    ]


def has_news(applied: Applied) -> bool:
    return applied.entry.kind not in ORDER_KINDS or bool(balancings_started(applied))


def announce(cache: Cache, applied: Applied) -> None:
    row = Command.objects.get(pk=applied.entry.id)
    command, day = applied.command, cache.market.day
    if row.state == Command.State.APPLIED:
        if isinstance(command, commands.CancelTrades):
            trades = Trade.objects.filter(market=cache.code, serial__in=command.numbers)
            signals.trades_cancelled.send(Command, command=row, trades=list(trades.order_by("id")))
        elif isinstance(command, commands.Open):
            tell(signals.session_opened, row, day=day)
        elif isinstance(command, commands.Close):
            quotes = {
                cache.instrument(code).pk: (decimal(bid), decimal(offer))
                for code, (bid, offer) in row.result["closing_quotes"].items()
            }
            tell(signals.session_closed, row, day=day, closing_quotes=quotes)
    for code in balancings_started(applied):
        tell(signals.balancing_started, row, instrument=cache.instrument(code))
    if row.kind not in ORDER_KINDS:
        tell(signals.command_finished, row)


def tell(signal: Signal, command: Command, **details: Any) -> None:
    """A faulty receiver must not keep a market from opening or closing."""
    try:
        with transaction.atomic():
            signal.send(Command, command=command, **details)
    except Exception:
        logger.exception("A receiver failed after journal entry %s", command.pk)
