"""Putting commands in the journal, and waiting for what the matcher makes of them.

The matcher sees a command only once it has committed, so a service returns it still waiting. The
caller waits afterwards, outside any transaction.
"""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any, TypeVar

from django.conf import settings
from django.db import IntegrityError, InterfaceError, OperationalError, transaction
from django.db.models import BigIntegerField, Model
from django.utils import timezone

from core import bulk, prepared
from core.actors import Actor, user_of
from core.compiled import Compiled, among
from core.roles import Role
from instruments.models import Instrument
from trading.engine import commands
from trading.engine.codec import encode
from trading.models import Command
from trading.models.journal import ENGINE_COMMANDS
from trading.refusals import raise_refusal

M = TypeVar("M", bound=Model)

CHANNEL = "trading_journal"
SHORTEST_PAUSE_SECONDS = 0.002
LONGEST_PAUSE_SECONDS = 0.05
SECONDS_AN_ENTRY = 0.0003
_FINISHED = Compiled(
    lambda ids: Command.objects.filter(among("pk", ids), sequence__isnull=False).order_by(),
    ids=BigIntegerField(),
)
COLUMNS = [field.attname for field in Command._meta.fields if not field.primary_key]
KINDS = {engine_type: kind for kind, engine_type in ENGINE_COMMANDS.items()}


class _Pace:
    """Learns how long the matcher takes, so that about four waits in five need a single look."""

    seconds = 2 * SHORTEST_PAUSE_SECONDS

    def first_pause(self, entries: int) -> float:
        return self.seconds + entries * SECONDS_AN_ENTRY

    def learn(self, *, was_enough: bool) -> None:
        wanted = self.seconds * (0.95 if was_enough else 1.25)
        self.seconds = min(max(wanted, SHORTEST_PAUSE_SECONDS), LONGEST_PAUSE_SECONDS)


_pace = _Pace()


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
        concerns_clearing="on_behalf" in payload or bool(user and user.role == Role.CLEARING),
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
    done = poll(ids, lambda missing: _FINISHED.records(ids=missing))
    done |= Command.objects.in_bulk([pk for pk in ids if pk not in done])
    return [done[pk] for pk in ids]


def poll(ids: Sequence[int], find: Callable[[list[int]], list[M]]) -> dict[int, M]:
    """Look for the record that each entry leaves, until all are there or the wait runs out."""
    done: dict[int, M] = {}
    deadline = time.monotonic() + settings.MATCHER_WAIT_SECONDS
    seconds, looks = _pace.first_pause(len(ids)), 0
    while (missing := [pk for pk in ids if pk not in done]) and time.monotonic() < deadline:
        pause(seconds)
        done |= {record.pk: record for record in find(missing)}
        looks += 1
        seconds = min(SHORTEST_PAUSE_SECONDS * (1 + looks), LONGEST_PAUSE_SECONDS)
    if len(ids) == 1:
        _pace.learn(was_enough=looks == 1)
    return done


def result_of(entry: Command) -> Command:
    """Wait for one entry, and raise its refusal if it has one. It may come back still waiting."""
    [entry] = wait([entry.pk])
    raise_refusal([entry])
    return entry


def pause(seconds: float) -> None:
    time.sleep(seconds)


def _notify(market: str) -> None:
    """The entry has committed, and the matcher also polls, so a failure here is no failure."""
    with suppress(OperationalError, InterfaceError):
        prepared.run("SELECT pg_notify($1, $2)", [CHANNEL, str(market)])
