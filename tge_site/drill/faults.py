"""Each kill, and what counts as having recovered from it. The drill itself restarts nothing."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from random import Random

import psutil
import psycopg
import redis

from tge_site.drill import DrillFailed
from tge_site.drill.installation import Installation
from tge_site.drill.traffic import Traffic
from tge_site.launcher.processes import wait_until
from tge_site.monitoring.leaders import leaders

VICTIMS = ("matcher", "web", "worker", "valkey", "postgres")
MATCHERS = {"tge-matcher": "matcher", "tge-standby": "standby"}
RECOVERY_SECONDS = 120
APPLIED_SINCE = """
    SELECT FROM trading_command
    WHERE market = %s AND received_at > to_timestamp(%s) AND sequence IS NOT NULL LIMIT 1
"""
# A matcher that serves has a connection to listen on, and another to work on.
SERVING = "SELECT application_name FROM pg_stat_activity GROUP BY 1 HAVING count(*) >= 2"


def plan(kills: int, dice: Random) -> list[str]:
    """Equal shares, in random order."""
    victims = [VICTIMS[number % len(VICTIMS)] for number in range(kills)]
    dice.shuffle(victims)
    return victims


@dataclass
class Faults:
    site: Installation
    traffic: Traffic
    dice: Random

    def inflict(self, victim: str) -> float:
        """Kill with SIGKILL, and return the seconds until the victim's job was done again."""
        seconds = self._matcher() if victim == "matcher" else self._other(victim)
        self.wait_until_whole()
        return seconds

    def wait_until_whole(self) -> None:
        since = time.time()
        self.expect("both matchers serve", self._both_matchers_serve)
        self.expect("an order is acknowledged", lambda: self.traffic.acknowledged_at > since)
        self.expect("a sweep succeeds", lambda: self.site.last_sweep() > since)

    def expect(self, what: str, condition: Callable[[], object]) -> None:
        def holds() -> object:
            self.traffic.raise_fault()
            with suppress(psycopg.OperationalError, redis.RedisError):
                return condition()
            return False

        if not wait_until(holds, RECOVERY_SECONDS):
            raise DrillFailed(f"Waited {RECOVERY_SECONDS} s in vain until {what}.")

    def _both_matchers_serve(self) -> bool:
        return MATCHERS.keys() <= {name for (name,) in self.site.rows(SERVING)}

    def _leader(self, market: str) -> str | None:
        return MATCHERS.get(leaders(self.site.database.cursor(), [market]).get(market, ""))

    def _matcher(self) -> float:
        market = self.dice.choice(sorted(self.traffic.cast["instruments"]))
        self.expect("the market has a leader", lambda: self._leader(market))
        leader = self._leader(market) or ""
        killed_at = self._kill(self._running(leader))
        self.expect(
            "the standby matches a new order",
            lambda: (
                self._leader(market) not in (leader, None)
                and self.site.rows(APPLIED_SINCE, market, killed_at)
            ),
        )
        return time.time() - killed_at

    def _other(self, victim: str) -> float:
        process = self._running(victim)
        killed_at = self._kill(process)
        self.expect(f"{victim} is back", lambda: self.site.process(victim) not in (None, process))
        back_at = time.time()
        if victim in ("worker", "valkey"):
            self.expect("a sweep succeeds", lambda: self.site.last_sweep() > back_at)
        else:
            self.expect("an order is acknowledged", lambda: self.traffic.acknowledged_at > back_at)
        return time.time() - killed_at

    def _running(self, name: str) -> psutil.Process:
        if (process := self.site.process(name)) is None:
            raise DrillFailed(f"The {name} process is not running, though nobody killed it.")
        return process

    def _kill(self, process: psutil.Process) -> float:
        """With its children, which would otherwise finish what they have in hand."""
        family = [process, *process.children(recursive=True)]
        killed_at = time.time()
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        return killed_at
