"""Putting commands in the journal, and waiting for what the matcher makes of them.

The matcher sees a command only once it has committed, so a service returns it still waiting. The
caller waits afterwards, outside any transaction.
"""

import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

from django.conf import settings
from django.db import IntegrityError, InterfaceError, OperationalError, connection, transaction
from django.db.models import BigIntegerField
from django.utils import timezone

from core import bulk
from core.actors import Actor, user_of
from core.compiled import Compiled, among
from instruments.models import Instrument
from trading.engine import commands
from trading.engine.codec import encode
from trading.models import Command
from trading.models.journal import ENGINE_COMMANDS
from trading.refusals import raise_refusal

CHANNEL = "trading_journal"
FIRST_PAUSE_SECONDS = 0.004
LONGEST_PAUSE_SECONDS = 0.05
_FINISHED = Compiled(
    lambda ids: Command.objects.filter(among("pk", ids), sequence__isnull=False).order_by(),
    ids=BigIntegerField(),
)
COLUMNS = [field.attname for field in Command._meta.fields if not field.primary_key]
KINDS = {engine_type: kind for kind, engine_type in ENGINE_COMMANDS.items()}


def draft(
    market: str,
    command: commands.Command,
    *,
    actor: Actor,
    instrument: Instrument | None = None,
    company_id: int | None = None,
    particulars: dict[str, Any] | None = None,
) -> Command:
    """An entry that is not stored yet."""
    payload = encode(command)
    if isinstance(command, commands.Enter):
        del payload["order"]
    user = user_of(actor)
    return Command(
        market=market,
        kind=KINDS[type(command)],
        payload=payload,
        particulars=particulars or {},
        instrument=instrument,
        company_id=company_id,
        user=user,
        process="" if user else str(actor),
        received_at=timezone.now(),
    )


def append(drafts: Sequence[Command]) -> list[Command]:
    """Store entries, which take their turns in this order."""
    rows = [{name: getattr(entry, name) for name in COLUMNS} for entry in drafts]
    for entry, pk in zip(drafts, bulk.insert_for_ids(Command, rows), strict=True):
        entry.pk = pk
    for market in {entry.market for entry in drafts}:
        # Not in the transaction itself, where a notification makes all commits queue up.
        transaction.on_commit(partial(_notify, market))
    return list(drafts)


def submit(
    market: str,
    command: commands.Command,
    *,
    actor: Actor,
    instrument: Instrument | None = None,
    company_id: int | None = None,
    context: dict[str, Any] | None = None,
    at: datetime | None = None,
    key: str = "",
) -> Command:
    """Journal one command.

    `at` places a scheduled command at its own moment among those that wait. A `key` that the
    market has seen before gives the earlier entry back. `context` is kept as its particulars.
    """
    if earlier := find(market, key):
        return earlier
    entry = draft(
        market,
        command,
        actor=actor,
        instrument=instrument,
        company_id=company_id,
        particulars=context,
    )
    entry.key = key
    if at is not None:
        entry.received_at, entry.is_scheduled = at, True
    if not key:
        return append([entry])[0]
    try:
        with transaction.atomic():
            return append([entry])[0]
    except IntegrityError:
        if twin := find(market, key):
            return twin
        raise


def find(market: str, key: str) -> Command | None:
    return Command.objects.filter(market=market, key=key).first() if key else None


def wait(ids: Sequence[int]) -> list[Command]:
    """The entries once they are done, or as they stand when the wait runs out."""
    done: dict[int, Command] = {}
    deadline = time.monotonic() + settings.MATCHER_WAIT_SECONDS
    seconds = FIRST_PAUSE_SECONDS
    while (missing := [pk for pk in ids if pk not in done]) and time.monotonic() < deadline:
        pause(seconds)
        done |= {entry.pk: entry for entry in _FINISHED.records(ids=missing)}
        seconds = min(seconds * 1.5, LONGEST_PAUSE_SECONDS)
    if missing:
        done |= Command.objects.in_bulk(missing)
    return [done[pk] for pk in ids]


def result_of(entry: Command) -> Command:
    """Wait for one entry, and raise its refusal if it has one. It may come back still waiting."""
    [entry] = wait([entry.pk])
    raise_refusal([entry])
    return entry


def pause(seconds: float) -> None:
    time.sleep(seconds)


def _notify(market: str) -> None:
    """The entry has committed, and the matcher also polls, so a failure here is no failure."""
    with suppress(OperationalError, InterfaceError), connection.cursor() as cursor:
        cursor.execute("SELECT pg_notify(%s, %s)", [CHANNEL, market])
