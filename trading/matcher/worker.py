"""One market's batches. Each is one transaction, under the locks of the market's rows."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import TextField
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core.actors import Process
from core.compiled import Compiled
from core.roles import Role
from core.services import notices
from core.text import phrase
from core.venues import Market
from trading import engine, signals
from trading.engine.commands import Tick
from trading.matcher import announcer, entries
from trading.matcher.cache import Cache, Label, load
from trading.matcher.entries import Entry
from trading.matcher.lookups import Lookups
from trading.matcher.recorder import Applied, record
from trading.models import Command, MarketState, OrderBook
from trading.models.journal import ORDER_KINDS, Kind, engine_command
from trading.services import journal

logger = logging.getLogger(__name__)

MATCHER = Process(gettext_noop("matcher"))
BATCH_SIZE = 1000
ASK_SCHEDULE_EVERY = timedelta(seconds=1)

_LOCK_MARKET = Compiled(
    lambda market: (
        MarketState.objects.filter(pk=market).select_for_update().values_list("sequence")
    ),
    market=TextField(),
)
_LOCK_BOOKS = Compiled(
    lambda market: (
        OrderBook.objects.filter(market=market).order_by("id").select_for_update().values_list("id")
    ),
    market=TextField(),
)


class MarketWorker:
    """Any number of these may serve one market: the locks put their batches in a row."""

    def __init__(self, market: str, batch_size: int = BATCH_SIZE) -> None:
        self.market, self.batch_size = str(market), batch_size
        self._cache: Cache | None = None
        # Between these two moments, the schedule is known to have nothing.
        self._quiet: tuple[datetime, datetime] | None = None
        self._taken: list[Entry] = []

    def run_batch(self) -> int:
        """Apply waiting commands, and return how many. One that raises is refused and reported."""
        try:
            return self._attempt(self.batch_size)
        except Exception as error:
            if _is_transient(error) or not self._taken:
                raise
        # Something in the batch is at fault. One by one, the others get through.
        return sum(self._run_one() for _ in range(len(self._taken)))

    def drain(self) -> int:
        """Run batches until nothing waits, and return how many commands they held."""
        return sum(iter(self.run_batch, 0))

    def is_due(self, now: datetime) -> bool:
        """Whether time alone may have brought work."""
        return self._must_ask_schedule(now) or not self._cache or self._cache.market.next_due <= now

    def _run_one(self) -> int:
        try:
            return self._attempt(1)
        except Exception as error:
            if _is_transient(error) or not self._taken:
                raise
            logger.exception("Journal entry %s failed", self._taken[0].id)
            self._fail(self._taken[0], error)
            return 1

    def _attempt(self, limit: int) -> int:
        self._taken = []
        try:
            with transaction.atomic():
                return self._batch(limit)
        except BaseException:
            self._cache = self._quiet = None
            raise

    def _batch(self, limit: int) -> int:
        sequence = self._lock()
        if self._cache is None or self._cache.sequence != sequence:
            self._cache, self._quiet = load(self._state()), None
        cache, now = self._cache, timezone.now()
        if self._must_ask_schedule(now):
            self._ask_schedule(self._state(), now)
        self._taken = entries.take(self.market, now, limit)
        if not self._taken and cache.market.next_due <= now:
            journal.submit(self.market, Tick(), actor=MATCHER, at=cache.market.next_due)
            self._taken = entries.take(self.market, now, limit)
        self._apply(cache, self._taken, now)
        return len(self._taken)

    def _lock(self) -> int:
        """Lock the market's row and then its books, and return its sequence number."""
        while not (locked := _LOCK_MARKET.rows(market=self.market)):
            MarketState.objects.get_or_create(market=self.market)
        _LOCK_BOOKS.rows(market=self.market)
        return int(locked[0][0])

    def _state(self) -> MarketState:
        return MarketState.objects.get(pk=self.market)

    def _must_ask_schedule(self, now: datetime) -> bool:
        return self._quiet is None or not self._quiet[0] <= now < self._quiet[1]

    def _ask_schedule(self, state: MarketState, now: datetime) -> None:
        answers = signals.schedule_due.send(
            MarketState, market=Market(self.market), state=state, now=now
        )
        moments: list[Any] = [moment for _receiver, moment in answers if moment]
        self._quiet = (now, min([now + ASK_SCHEDULE_EVERY, *moments]))

    def _apply(self, cache: Cache, taken: list[Entry], now: datetime) -> None:
        """Orders are stored in runs. Any other command sees, and leaves, rows that are complete."""
        lookups = Lookups(cache, taken, now)
        run: list[Applied] = []
        for entry in taken:
            if entry.kind not in ORDER_KINDS:
                record(cache, run)
                run, self._quiet = [], None
            elif entry.kind == Kind.ENTER:
                given = entry.particulars
                cache.labels[entry.id] = Label(given["account"], given.get("reference", ""))
            facts = lookups.facts(entry)
            command = engine_command(entry.id, entry.kind, entry.payload, facts)
            happened = engine.apply(cache.market, command, entry.received_at)
            cache.sequence += 1
            at = cache.market.now.isoformat()
            run.append(Applied(entry, facts, command, cache.sequence, at, happened))
            if announcer.has_news(run[-1]):
                record(cache, run)
                announcer.announce(cache, run[-1])
                run = []
        record(cache, run)

    @transaction.atomic
    def _fail(self, entry: Entry, error: Exception) -> None:
        self._lock()
        state = self._state()
        command = entries.waiting().filter(pk=entry.id).first()
        if command is None:
            return
        state.sequence += 1
        state.save(update_fields=["sequence"])
        command.state, command.sequence = Command.State.FAILED, state.sequence
        command.effective_at, command.result = timezone.now(), {"error": type(error).__name__}
        command.save()
        title = _("The matching service could not apply journal entry %(number)s")
        body = _("The entry changed nothing, and trading goes on. The service's log has the cause.")
        notices.tell_role(
            Role.CHAIR, "journal.failed", phrase(title, number=command.pk), body, about=command
        )
        if command.kind not in ORDER_KINDS:
            announcer.tell(signals.command_finished, command)


def _is_transient(error: Exception) -> bool:
    """A lost connection, a deadlock or a full disk is no command's fault. A size limit is."""
    sqlstate = getattr(error.__cause__, "sqlstate", None) or ""
    return isinstance(error, OperationalError | InterfaceError) and not sqlstate.startswith("54")


def drain(*markets: str) -> int:
    """Match in this process, from the stored rows, as tests do."""
    return sum(MarketWorker(market).drain() for market in markets or Market.values)
