"""The databases and processes that a benchmark runs against."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from django.db import connection

from tge_site.bench.client import Client
from tge_site.bench.figures import Unsound
from tge_site.launcher import services
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.preflight import HOST
from tge_site.launcher.processes import Child, last_line, wait_until
from tge_site.launcher.serve import READY_SECONDS

COPY = "bench"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


@dataclass
class Rig:
    folder: DataFolder
    port: int

    @contextmanager
    def fresh_database(self) -> Iterator[None]:
        """A copy of the exchange as it was founded, for this process and those that it starts."""
        founded, url = connection.settings_dict["NAME"], os.environ["DATABASE_URL"]
        with connection.cursor() as cursor:
            cursor.execute(f"DROP DATABASE IF EXISTS {COPY} WITH (FORCE)")
            cursor.execute(f"CREATE DATABASE {COPY} TEMPLATE {founded}")
        _connect_to(COPY, url.removesuffix(founded) + COPY)
        try:
            yield
        finally:
            _connect_to(founded, url)

    @contextmanager
    def running(self, name: str) -> Iterator[Child]:
        """One of the product's services, started as `./run` starts it."""
        command = services.command(name, self.folder, self.port)
        child = Child(name, command, self.folder, services.environment_of(name))
        try:
            child.start()
            if name == "web":
                wait_until(lambda: child.has_ended() or self._answers(), READY_SECONDS)
            yield child
            if child.has_ended():
                raise Unsound(f"The {name} process ended: {last_line(child.log)}")
        finally:
            child.stop()

    def peak_megabytes(self, child: Child) -> float:
        """The most that any one of the child's processes has held. Only Linux keeps the peak."""
        with suppress(OSError, ValueError, psutil.Error):
            parent = psutil.Process(int(self.folder.pid_file(child.name).read_text()))
            return max(map(_peak_megabytes, [parent, *parent.children(recursive=True)]))
        return 0

    def _answers(self) -> bool:
        with suppress(OSError), Client(self.port) as client:
            return bool(client.send("GET", "/").status)
        return False


def _connect_to(name: str, url: str) -> None:
    connection.close()
    connection.settings_dict["NAME"], os.environ["DATABASE_URL"] = name, url


def _peak_megabytes(process: psutil.Process) -> float:
    if not psutil.LINUX:
        return process.memory_info().rss / 2**20
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].partition("kB")[0]) / 2**10
