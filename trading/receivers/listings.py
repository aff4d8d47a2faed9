"""What happens to an instrument reaches its book through the journal."""

from datetime import date
from typing import Any

from django.dispatch import receiver

from core.actors import Actor
from core.calendar import today
from instruments import signals
from instruments.models import Instrument
from trading.engine import commands
from trading.services import journal


@receiver(signals.instrument_listed)
@receiver(signals.instrument_suspended)
@receiver(signals.instrument_resumed)
@receiver(signals.trading_days_changed)
@receiver(signals.reference_price_changed)
def renew_book(instrument: Instrument, actor: Actor, day: date = date.min, **kwargs: Any) -> None:
    """What concerns a later day is left to that day's open, which reads everything afresh."""
    if day <= today() and instrument.is_quoted_on(today()):
        command = commands.List(instrument.code)
        journal.submit(instrument.market, command, actor=actor, instrument=instrument)


@receiver(signals.instrument_removed)
@receiver(signals.instrument_expired)
def end_book(instrument: Instrument, actor: Actor, **kwargs: Any) -> None:
    command = commands.Delist(instrument.code)
    journal.submit(instrument.market, command, actor=actor, instrument=instrument)
