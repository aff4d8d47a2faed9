"""The loop of `run_matcher`.

Row locks alone make any number of matchers safe. On top of that, the one that holds a market's
advisory lock leads it, so that the others do not take turns and reload the books each time. That
lock goes with its connection, so a standby takes over as soon as the leader dies.
"""

import logging
import time
from collections.abc import Iterable
from contextlib import closing
from typing import Any

import psycopg
from django.db import InterfaceError, OperationalError, connection, connections
from django.utils import timezone

from trading.matcher import entries
from trading.matcher.worker import BATCH_SIZE, MarketWorker
from trading.models import MarketState
from trading.services.journal import CHANNEL

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.25
RETRY_SECONDS = 0.5
# A standby steps in for a leader that lives, but has let a command wait this long.
PATIENCE_SECONDS = 2.0
DATABASE_GONE = (OperationalError, InterfaceError, psycopg.OperationalError)


class MatchingService:
    def __init__(self, markets: Iterable[str], batch_size: int = BATCH_SIZE) -> None:
        self.workers = {market: MarketWorker(market, batch_size) for market in markets}
        self._stopping = False
        self._leading: set[str] = set()
        self._first_in_line: dict[str, tuple[int, float]] = {}

    def stop(self) -> None:
        """Safe in a signal handler. The batch in hand is finished first."""
        self._stopping = True

    def run(self) -> None:
        while not self._stopping:
            try:
                with closing(connections.create_connection("default")) as listener:
                    listener.ensure_connection()
                    self._serve(listener.connection)
            except DATABASE_GONE as error:
                logger.warning("Waiting for the database: %s", str(error).partition("\n")[0])
                connection.close()
                time.sleep(RETRY_SECONDS)

    def _serve(self, listener: psycopg.Connection[Any]) -> None:
        listener.execute(f"LISTEN {CHANNEL}")
        self._leading.clear()
        for market in self.workers:
            MarketState.objects.get_or_create(market=market)
        logger.info("Matching is ready")
        ready: set[str] = set()
        due: list[str] = []
        next_poll = 0.0
        while not self._stopping:
            if time.monotonic() >= next_poll:
                self._claim_markets(listener)
                ready |= self._poll()
                due = due or self._due()
                next_poll = time.monotonic() + POLL_SECONDS
            if due:  # One at a time, so that an order never waits for every market's schedule.
                ready.add(due.pop())
            ready = {market for market in sorted(ready) if self._has_more(market)}
            timeout = 0 if ready or due else max(next_poll - time.monotonic(), 0)
            heard = {each.payload for each in listener.notifies(timeout=timeout, stop_after=1)}
            ready |= heard & self._leading

    def _claim_markets(self, listener: psycopg.Connection[Any]) -> None:
        for market in sorted(self.workers.keys() - self._leading):
            query = "SELECT pg_try_advisory_lock(hashtext(%s))"
            if listener.execute(query, [f"{CHANNEL}.{market}"]).fetchone() == (True,):
                logger.info("Leading the market %s", market)
                self._leading.add(market)

    def _poll(self) -> set[str]:
        """The markets with waiting commands, whether or not a notification said so."""
        return {
            market
            for market, entry in entries.first_in_each_market(timezone.now())
            if market in self.workers
            and (market in self._leading or self._has_waited_too_long(market, entry))
        }

    def _due(self) -> list[str]:
        now = timezone.now()
        return [market for market in self._leading if self.workers[market].is_due(now)]

    def _has_waited_too_long(self, market: str, entry: int) -> bool:
        seen = self._first_in_line.get(market)
        if seen is None or seen[0] != entry:
            seen = self._first_in_line[market] = (entry, time.monotonic())
        return time.monotonic() - seen[1] > PATIENCE_SECONDS

    def _has_more(self, market: str) -> bool:
        """Run one batch, so that a busy market does not starve the others."""
        worker = self.workers[market]
        try:
            return worker.run_batch() >= worker.batch_size
        except DATABASE_GONE:
            raise
        except Exception:
            logger.exception("The market %s could not run a batch", market)
            return False
