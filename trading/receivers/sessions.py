"""The trading day, as the matcher moves through it."""

import logging
from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core.actors import Process
from core.services import notices
from core.text import phrase
from instruments.models import Instrument
from trading import signals
from trading.models import Command, MarketState, Trade
from trading.services import powers, schedule, settlement

logger = logging.getLogger(__name__)

SETTLEMENT = Process(gettext_noop("settlement"))


@receiver(signals.schedule_due)
def submit_due_steps(state: MarketState, now: datetime, **kwargs: Any) -> datetime | None:
    return schedule.submit_due(state, now)


@receiver(signals.session_opened)
def record_open(command: Command, day: date, **kwargs: Any) -> None:
    settlement.record_open(command.market, day, command.effective_at or timezone.now())


@receiver(signals.session_closed)
def settle_session(
    command: Command, day: date, closing_quotes: Mapping[int, settlement.Quote], **kwargs: Any
) -> None:
    """The results come with the close, since the next open takes its bands from them."""
    closed_at = command.effective_at or timezone.now()
    session = settlement.record_close(command.market, day, closed_at, closing_quotes)
    try:
        settlement.settle(session, actor=SETTLEMENT)
    except Exception:
        logger.exception("The results of %s are left to the sweep", session)


@receiver(signals.trades_cancelled)
@receiver(signals.trades_excluded)
def correct_results(trades: Collection[Trade], **kwargs: Any) -> None:
    settlement.correct(trades, actor=SETTLEMENT)


@receiver(signals.command_finished)
def announce_decision(command: Command, **kwargs: Any) -> None:
    powers.announce(command)


@receiver(signals.balancing_started)
def announce_balancing(command: Command, instrument: Instrument, **kwargs: Any) -> None:
    if "notice" not in command.particulars:
        title = phrase(_("A balancing has started: %(name)s"), name=instrument)
        data = {"instrument": instrument.code}
        body = _("Orders are collected but not matched, until the chair sets a single price.")
        notices.publish("market.balancing_started", title, body, about=instrument, data=data)
