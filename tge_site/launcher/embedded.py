"""What the embedded servers share: a private socket, and a life as long as anyone needs them.

`./run` and any number of `./run manage` commands may use a server at once, and end in any order.
So none of them owns it. Each holds a shared lock, and a keeper process (`keeper.py`) runs the
server for as long as that lock is held.
"""

import fcntl
import hashlib
import os
import shutil
import signal
import subprocess
import tempfile
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import IO, ClassVar, Self

from tge_site.launcher.console import LaunchError
from tge_site.launcher.folder import DataFolder, try_lock
from tge_site.launcher.processes import (
    POLL_SECONDS,
    Child,
    last_line,
    python_module,
    wait_until,
)
from tge_site.paths import PROJECT_ROOT

START_SECONDS = 120
STOP_SECONDS = 60


def package_folder(name: str) -> Path:
    """Find a package's files without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise LaunchError(f"The package {name} is missing: delete .venv and run this again.")
    return Path(spec.origin).parent


def temporary_root() -> Path:
    """A short path that every user can reach, and from which programs may run if possible."""
    usable = [Path(path) for path in ("/tmp", "/var/tmp") if os.access(path, os.W_OK)]
    no_exec = getattr(os, "ST_NOEXEC", 0)
    usable.sort(key=lambda path: os.statvfs(path).f_flag & no_exec)
    return usable[0] if usable else Path(tempfile.gettempdir())


class EmbeddedServer(ABC):
    """A context manager inside which the server answers at `url`."""

    name: ClassVar[str]
    variable: ClassVar[str]  # the environment variable that replaces this server

    def __init__(self, folder: DataFolder, *, durable: bool = True) -> None:
        self.folder = folder
        self.durable = durable
        self._keeper: subprocess.Popen[bytes] | None = None

    @property
    @abstractmethod
    def url(self) -> str: ...

    @abstractmethod
    def prepare(self) -> Child:
        """Lay out the server's files and return its process, not yet started."""

    @abstractmethod
    def answers(self) -> bool: ...

    @cached_property
    def runtime(self) -> Path:
        """The socket's folder. It is outside the data folder, as a socket's path must be short."""
        digest = hashlib.sha256(os.fsencode(self.folder.path)).hexdigest()[:12]
        return temporary_root() / f"tge-{os.geteuid()}-{digest}-{self.name}"

    def owns_runtime(self) -> bool:
        try:
            return self.runtime.lstat().st_uid == os.geteuid()
        except FileNotFoundError:
            return False

    def create_runtime(self) -> None:
        self.remove_runtime()
        self.runtime.mkdir(mode=0o700)

    def remove_runtime(self) -> None:
        if self.owns_runtime():
            shutil.rmtree(self.runtime)

    def open_users_lock(self) -> IO[str]:
        return self.folder.open_lock(f"{self.name}-users")

    @property
    def keeper_name(self) -> str:
        return f"{self.name}-keeper"

    def __enter__(self) -> Self:
        self._users_lock = self.open_users_lock()
        try:
            fcntl.flock(self._users_lock, fcntl.LOCK_SH)
            self._wait_until_ready()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        with self._users_lock:
            is_last_user = try_lock(self._users_lock)
            if is_last_user and not self._has_no_keeper():
                with suppress(FileNotFoundError, ProcessLookupError):
                    pid = int(self.folder.pid_file(self.keeper_name).read_text())
                    os.kill(pid, signal.SIGTERM)
                    wait_until(self._has_no_keeper, STOP_SECONDS)
        if is_last_user and self._keeper:
            self._keeper.wait(STOP_SECONDS)

    def keep_alive(self) -> None:
        """Start a keeper unless there is one."""
        if self._keeper and self._keeper.poll() is None:
            return
        with self.folder.open_lock(self.keeper_name) as lock:
            if not try_lock(lock):
                return
            pid_file = self.folder.pid_file(self.keeper_name)
            pid_file.unlink(missing_ok=True)
            mode = "durable" if self.durable else "throwaway"
            arguments = [self.name, str(self.folder.path), mode, str(lock.fileno())]
            with self.folder.log(self.name).open("ab") as log:
                self._keeper = subprocess.Popen(
                    python_module("tge_site.launcher.keeper", *arguments),
                    cwd=PROJECT_ROOT,
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    pass_fds=[lock.fileno()],
                    start_new_session=True,
                )
            pid_file.write_text(f"{self._keeper.pid}\n")

    def _has_no_keeper(self) -> bool:
        with self.folder.open_lock(self.keeper_name) as lock:
            return try_lock(lock)

    def _wait_until_ready(self) -> None:
        deadline = time.monotonic() + START_SECONDS
        while True:
            self.keep_alive()
            if self.owns_runtime() and self.answers():
                return
            time.sleep(POLL_SECONDS)
            if (self._keeper and self._keeper.poll()) or time.monotonic() > deadline:
                log = self.folder.log(self.name)
                raise LaunchError(
                    f"The embedded {self.name} did not start ({last_line(log)}): "
                    f"see {log}, or set {self.variable} to a server of your own."
                )
