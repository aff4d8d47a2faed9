"""`./run`: the whole product, until it is told to stop."""

import http.client
import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NoReturn

import psutil

from tge_site.launcher import preflight
from tge_site.launcher.console import LaunchError, say, warn
from tge_site.launcher.environment import is_demo, running, use_folder, use_installation
from tge_site.launcher.folder import DataFolder, try_lock
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.processes import (
    POLL_SECONDS,
    Child,
    describe_exit,
    last_line,
    python_module,
    stop_all,
    wait_until,
)
from tge_site.launcher.services import NAMES, command, environment_of
from tge_site.launcher.valkey import Valkey
from tge_site.paths import PROJECT_ROOT

READY_SECONDS = 180
# How long the processes of a killed launcher may take to end.
LEFTOVER_SECONDS = 20


def serve(folder: DataFolder, port: int, *, standby: bool = False) -> NoReturn:
    use_folder(folder)
    preflight.check_pango()
    use_installation(folder, demo_by_default=True)
    with sole_launcher(folder) as lock:
        preflight.check_port(port)
        if url := os.environ.get("DATABASE_URL"):
            preflight.check_database(url)
        if url := os.environ.get("REDIS_URL"):
            preflight.check_redis(url)
        if is_demo() or "TGE_URL" not in os.environ:
            os.environ["TGE_URL"] = f"http://{preflight.HOST}:{port}"
        folder.address.write_text(os.environ["TGE_URL"] + "\n")
        say(f"Starting, with the data in {folder.path}")
        with running(Postgres(folder), Valkey(folder)) as servers:
            product = Product(folder, port, lock, standby)
            with product.started() as services:
                say(welcome(folder, port))
                while True:
                    for server in servers:
                        server.keep_alive()
                    for service in services:
                        if (status := service.keep_alive()) is not None:
                            warn(
                                f"The {service.name} process ended with {describe_exit(status)} "
                                f"and is restarted: see {service.log}"
                            )
                    time.sleep(2 * POLL_SECONDS)


@contextmanager
def sole_launcher(folder: DataFolder) -> Iterator[IO[str]]:
    pid_file = folder.pid_file("launcher")
    with folder.open_lock("launcher") as lock:
        wait_until(lambda: try_lock(lock) or live_process(pid_file), LEFTOVER_SECONDS)
        if not try_lock(lock):
            raise LaunchError(
                f"Already running on {folder.path} (process {live_process(pid_file) or 'unknown'})"
                ": stop that one, or set TGE_DATA to another folder and choose another --port."
            )
        pid_file.write_text(f"{os.getpid()}\n")
        folder.demo.unlink(missing_ok=True)
        try:
            yield lock
        finally:
            pid_file.unlink(missing_ok=True)


def live_process(pid_file: Path) -> int | None:
    try:
        process = psutil.Process(int(pid_file.read_text()))
        return None if process.status() == psutil.STATUS_ZOMBIE else process.pid
    except (FileNotFoundError, ValueError, psutil.Error):
        return None


@dataclass
class Product:
    folder: DataFolder
    port: int
    lock: IO[str]
    standby: bool = False

    @contextmanager
    def started(self) -> Iterator[list[Child]]:
        """Prepare the database and start the services. demo.json exists while they are up."""
        draft = self.folder.run / "demo.json"
        self._prepared.unlink(missing_ok=True)
        services = self._services()
        try:
            for service in services:
                service.start()
            if is_demo():
                self._run_step("create_demo", "--migrate", "--skip-checks", "--output", str(draft))
            else:
                self._run_step("migrate", "--no-input", "--skip-checks")
                self._check_installation()
            preflight.check_port(self.port)  # again, as a first start takes a while
            self._prepared.touch()
            self._wait_until_ready(services)
            if is_demo():
                draft.chmod(0o600)
                draft.replace(self.folder.demo)
            yield services
        finally:
            self.folder.demo.unlink(missing_ok=True)
            stop_all(services)

    @property
    def _prepared(self) -> Path:
        """The services start at once, but do nothing until this file exists."""
        return self.folder.run / "prepared"

    def _services(self) -> list[Child]:
        commands = {name: command(name, self.folder, self.port) for name in NAMES}
        if self.standby:
            commands["standby"] = commands["matcher"]
        warm = python_module("tge_site.launcher.warm", str(self._prepared))
        return [self._child(name, warm + line[2:]) for name, line in commands.items()]

    def _child(self, name: str, line: list[str]) -> Child:
        return Child(name, line, self.folder, environment_of(name), lock=self.lock)

    def _run_step(self, name: str, *arguments: str) -> None:
        step = self._child(name, python_module("django", name, *arguments))
        try:
            step.start()
            if step.wait():
                raise LaunchError(f"{name} failed ({last_line(step.log)}): see {step.log}")
        finally:
            step.stop()

    def _check_installation(self) -> None:
        done = subprocess.run(
            python_module("django", "check_installation", "--skip-checks"),
            cwd=PROJECT_ROOT,
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise LaunchError(done.stderr.strip().removeprefix("CommandError: "))
        say(done.stdout.strip())

    def _wait_until_ready(self, services: list[Child]) -> None:
        def is_ready() -> bool:
            answers = self._web_answers()
            for service in services:
                if service.has_ended():
                    raise LaunchError(
                        f"The {service.name} process did not start ({last_line(service.log)}): "
                        f"see {service.log}"
                    )
            return answers

        if not wait_until(is_ready, READY_SECONDS):
            raise LaunchError(f"The web server does not answer: see {self.folder.log('web')}")

    def _web_answers(self) -> bool:
        with closing(http.client.HTTPConnection(preflight.HOST, self.port, timeout=30)) as web:
            try:
                web.request("GET", "/api/v1/public/ready/")
                status = web.getresponse().status
            except (OSError, http.client.HTTPException):
                return False
        if status != http.HTTPStatus.OK:
            raise LaunchError(f"The web server answers {status}: see {self.folder.log('web')}")
        return True


def welcome(folder: DataFolder, port: int) -> str:
    lines = [f"\nReady at http://{preflight.HOST}:{port}\n"]
    if is_demo():
        lines += demo_logins(folder)
    elif os.environ["TGE_URL"] != f"http://{preflight.HOST}:{port}":
        lines.append(f"People reach it through your proxy, at {os.environ['TGE_URL']}")
    return "\n".join([*lines, f"Logs: {folder.logs}", "Ctrl-C stops everything."])


def demo_logins(folder: DataFolder) -> list[str]:
    demo = json.loads(folder.demo.read_text(encoding="utf-8"))
    rows = [("Username", "Password", "Member")]
    rows += [
        (login["username"], login["password"], login.get("member") or "")
        for login in demo["logins"].values()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    table = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return [*table, f"\nLogins and API tokens: {folder.demo}"]
