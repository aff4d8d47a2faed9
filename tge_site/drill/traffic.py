"""Clients that behave as an integrator should: they repeat a request, with its key, until told."""

import copy
import http.client
import itertools
import json
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from random import Random
from threading import Event, Lock, Thread
from typing import Any

from tge_site.drill import DrillFailed
from tge_site.drill.ledger import Records
from tge_site.launcher.preflight import HOST

PATIENCE_SECONDS = 180
RETRY_SECONDS = 0.2
ORDER_PAUSE_SECONDS = 0.15
RESOLUTION_PAUSE_SECONDS = 8
CANCELLED_SHARE = REPEATED_SHARE = 0.1
PRICES = [f"{400 + step / 10:.2f}" for step in range(-5, 6)]


@dataclass(frozen=True)
class Request:
    token: str
    path: str
    key: str
    body: dict[str, Any]

    def send(self, port: int) -> tuple[int, Any]:
        """The status is 0 if no whole reply came."""
        headers = {"Authorization": f"Token {self.token}", "Idempotency-Key": self.key}
        headers["Content-Type"] = "application/json"
        try:
            with closing(http.client.HTTPConnection(HOST, port, timeout=30)) as web:
                web.request("POST", f"/api/v1/{self.path}", json.dumps(self.body), headers)
                reply = web.getresponse()
                content = reply.read()
        except (OSError, http.client.HTTPException):
            return 0, None
        return reply.status, json.loads(content) if reply.status < 500 else None


@dataclass
class Traffic:
    port: int
    cast: dict[str, Any]
    seed: int
    told: Records = field(default_factory=Records)
    # By the status that asked for it.
    retries: Counter[int] = field(default_factory=Counter)
    repeats: int = 0
    latest: Request | None = None
    acknowledged_at: float = 0  # when the latest acknowledged order was first sent
    faults: list[str] = field(default_factory=list)
    _lock: Lock = field(default_factory=Lock)
    _enough: Event = field(default_factory=Event)
    _given_up: Event = field(default_factory=Event)

    @contextmanager
    def flowing(self) -> Iterator[None]:
        """At the end, each client still sees its last request through."""
        jobs = [(self._trade, token, ORDER_PAUSE_SECONDS) for token in self.cast["brokers"]]
        jobs.append((self._resolve, self.cast["board"], RESOLUTION_PAUSE_SECONDS))
        clients = [
            Thread(target=self._client, args=(number, *job), daemon=True)
            for number, job in enumerate(jobs)
        ]
        for client in clients:
            client.start()
        try:
            yield
            self._enough.set()
            for client in clients:
                client.join()
        finally:
            self._enough.set()
            self._given_up.set()
        self.raise_fault()

    def raise_fault(self) -> None:
        if self.faults:
            raise DrillFailed(self.faults[0])

    def told_so_far(self) -> Records:
        with self._lock:
            return copy.deepcopy(self.told)

    def _client(
        self, number: int, act: Callable[[str, str, Random], None], token: str, pause: float
    ) -> None:
        dice = Random(f"{self.seed} {number}")
        try:
            for serial in itertools.count(1):
                act(token, f"drill-{number}-{serial}", dice)
                if self._enough.wait(dice.uniform(0, 2 * pause)):
                    return
        except Exception as error:
            self.faults.append(f"A client stopped: {error!r}")

    def _until_answered(self, request: Request) -> tuple[int, Any]:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            status, reply = request.send(self.port)
            if status not in (0, 202, 429) and status < 500:
                return status, reply
            with self._lock:
                self.retries[status] += 1
            if self._given_up.wait(RETRY_SECONDS) or time.monotonic() > deadline:
                raise DrillFailed(f"{request.key} got no answer; the last status was {status}.")

    def created(self, request: Request) -> dict[str, Any]:
        status, reply = self._until_answered(request)
        if status != 201:
            raise DrillFailed(f"{request.key} was refused with {status}: {reply}")
        return dict(reply)

    def _trade(self, token: str, key: str, dice: Random) -> None:
        body = {
            "instrument": dice.choice(sorted(self.cast["instruments"].values())),
            "side": dice.choice(["buy", "sell"]),
            "price": dice.choice(PRICES),
            "volume": dice.randint(1, 5),
            "reference": key,
        }
        request, sent_at = Request(token, "orders/", key, body), time.time()
        order = self.created(request)
        with self._lock:
            self.told.note_order(key, body, order)
            self.latest, self.acknowledged_at = request, max(sent_at, self.acknowledged_at)
        if dice.random() < REPEATED_SHARE:  # as if the reply had been lost
            if self.created(request)["id"] != order["id"]:
                raise DrillFailed(f"Doubled: a repeat of {key} gave another order.")
            with self._lock:
                self.repeats += 1
        if order["state"] == "resting" and dice.random() < CANCELLED_SHARE:
            self._cancel(Request(token, f"orders/{order['id']}/cancel/", f"{key}-off", {}))

    def _cancel(self, request: Request) -> None:
        status, reply = self._until_answered(request)
        if status == 200:
            with self._lock:
                self.told.cancelled.add(reply["id"])
        elif reply["code"] != "unknown_order":  # It may have been filled meanwhile.
            raise DrillFailed(f"{request.key} was refused with {status}: {reply}")

    def _resolve(self, token: str, key: str, dice: Random) -> None:
        """The Board's resolutions keep the worker rendering, sealing and storing files."""
        day = str(date.fromisoformat(self.cast["today"]) + timedelta(days=dice.randint(30, 300)))
        body = {"market": "eua", "first_day": day, "last_day": day, "reason": key}
        request = Request(
            token, "schedule-changes/", key, body | {"opens": "09:00", "closes": "15:00"}
        )
        resolution = self.created(request)["resolution"]
        with self._lock:
            self.told.note_resolution(key, resolution)
