"""A real installation in a temporary folder, run by the ordinary launcher and seen from outside."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
import psycopg
import redis

from tge_site.drill import DrillFailed
from tge_site.launcher.environment import OUR_VARIABLES
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.preflight import HOST, connect_to_database
from tge_site.launcher.processes import Child, last_line, python_module, wait_until
from tge_site.launcher.valkey import Valkey
from tge_site.monitoring import heartbeats

START_SECONDS = 600
STOP_SECONDS = 90


def forget_other_installations() -> None:
    """The drill must reach no real database, mail server or KSeF."""
    for name in [name for name in os.environ if name.startswith((*OUR_VARIABLES, "PG"))]:
        del os.environ[name]


def _stop(child: Child) -> None:
    """To the end, even if Ctrl-C comes meanwhile: its folder is about to be deleted."""
    try:
        child.stop()
    finally:
        child.stop()


class Installation:
    def __init__(self, path: Path) -> None:
        self.folder = DataFolder(path)
        self.folder.create()
        self.port = 0
        self._database: psycopg.Connection[Any] | None = None

    def _launcher(self, name: str, *arguments: str) -> Child:
        command = python_module("tge_site.launcher", *arguments)
        environment = {"TGE_DATA": str(self.folder.path)}
        child = Child(name, command, self.folder, environment, grace_seconds=STOP_SECONDS)
        child.log.unlink(missing_ok=True)
        return child

    def run(self, *arguments: str) -> str:
        """One of the launcher's commands, which must succeed. Return what it printed."""
        child = self._launcher("command", *arguments)
        try:
            child.start()
            if child.wait():
                raise DrillFailed(f"{' '.join(arguments[:2])} failed: {last_line(child.log)}")
        finally:
            _stop(child)
        return child.log.read_text()

    @contextmanager
    def serving(self, *options: str) -> Iterator[None]:
        with socket.socket() as probe:
            probe.bind((HOST, 0))
            self.port = probe.getsockname()[1]
        child = self._launcher("console", f"--port={self.port}", *options)

        def is_ready() -> bool:
            return "Ready at" in child.log.read_text()

        try:
            child.start()
            wait_until(lambda: is_ready() or child.has_ended(), START_SECONDS)
            if not is_ready():
                raise DrillFailed(f"The product did not start: {last_line(child.log)}")
            yield
        finally:
            if self._database:
                self._database.close()
            _stop(child)

    def process(self, name: str) -> psutil.Process | None:
        """Only ever a descendant of this process, whatever number a stale file holds."""
        try:
            process = psutil.Process(int(self.folder.pid_file(name).read_text()))
            is_ours = psutil.Process() in process.parents()
            return process if is_ours and process.status() != psutil.STATUS_ZOMBIE else None
        except (FileNotFoundError, ValueError, psutil.Error):
            return None

    @property
    def database(self) -> psycopg.Connection[Any]:
        if self._database is None or self._database.closed:
            self._database = connect_to_database(Postgres(self.folder).url)
        return self._database

    def rows(self, query: str, *values: object) -> list[Any]:
        return self.database.execute(query, values or None).fetchall()

    def last_sweep(self) -> float:
        """The Unix time at which the worker last finished a sweep."""
        with redis.Redis.from_url(Valkey(self.folder).url, socket_timeout=2) as client:
            return max(map(float, client.hvals(heartbeats.KEY)), default=0)
