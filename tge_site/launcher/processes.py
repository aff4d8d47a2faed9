"""Child processes that are restarted when they die, and never outlive their parent."""

import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from tge_site.launcher.folder import DataFolder
from tge_site.paths import PROJECT_ROOT

POLL_SECONDS = 0.05
STEADY_SECONDS = 10
LONGEST_PAUSE_SECONDS = 8
LOG_LIMIT_BYTES = 10_000_000

# Each child shares a process group with this small shell. It sleeps on a pipe from the parent,
# which closes however the parent ends, even by SIGKILL, and then it ends the whole group.
GUARD = """
trap '' HUP INT TERM
read -r child; read -r _
kill -s "$1" 0; kill -s CONT 0
tenths=$(($2 * 10))
while [ $((tenths -= 1)) -ge 0 ] && kill -0 "$child"; do sleep 0.1; done
kill -s KILL 0
"""


def python_module(name: str, *arguments: str) -> list[str]:
    return [sys.executable, "-m", name, *arguments]


def wait_until(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(POLL_SECONDS)
    return True


def last_line(log: Path) -> str:
    lines = log.read_text(errors="replace").strip().splitlines()
    return lines[-1].strip().rstrip(".")[:300] if lines else "no output"


def describe_exit(status: int) -> str:
    return f"signal {-status}" if status < 0 else f"exit status {status}"


@dataclass
class Child:
    """A command with its own process group, log file and process id file."""

    name: str
    command: Sequence[str | Path]
    folder: DataFolder
    environment: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)  # for subprocess.Popen
    stop_signal: signal.Signals = signal.SIGTERM
    grace_seconds: int = 5
    lock: IO[str] | None = None  # stays locked until the group has ended

    _process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _guard: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _started_at: float = field(default=0, init=False)
    _restart_at: float = field(default=0, init=False)
    _pause_seconds: float = field(default=0, init=False)

    @property
    def log(self) -> Path:
        return self.folder.log(self.name)

    @property
    def exit_status(self) -> int | None:
        return self._process.poll() if self._process else None

    def start(self) -> None:
        self._rotate_log()
        stop_signal = self.stop_signal.name.removeprefix("SIG")
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", GUARD, f"guard of {self.name}", stop_signal, str(self.grace_seconds)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[self.lock.fileno()] if self.lock else [],
            process_group=0,
        )
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**os.environ, "PYTHONUNBUFFERED": "1", **self.environment},
                process_group=self._guard.pid,
                **{"cwd": PROJECT_ROOT, **self.options},
            )
        assert self._guard.stdin
        self._guard.stdin.write(b"%d\n" % self._process.pid)
        self.folder.pid_file(self.name).write_text(f"{self._process.pid}\n")
        self._started_at = time.monotonic()

    def _rotate_log(self) -> None:
        """By a copy, since the process keeps the file open. A line written meanwhile is lost."""
        with suppress(OSError):
            if self.log.stat().st_size > LOG_LIMIT_BYTES:
                shutil.copyfile(self.log, self.log.with_suffix(".log.1"))
                os.truncate(self.log, 0)

    def wait(self) -> int:
        assert self._process
        return self._process.wait()

    def keep_alive(self) -> int | None:
        """Restart the child if it died, ever later if it keeps dying. Report each death once."""
        self._rotate_log()
        now = time.monotonic()
        if (status := self.exit_status) is not None:
            self.kill()
            if now - self._started_at > STEADY_SECONDS:
                self._pause_seconds = 0
            self._restart_at = now + self._pause_seconds
            self._pause_seconds = min(2 * self._pause_seconds or 0.5, LONGEST_PAUSE_SECONDS)
        if self._process is None and now >= self._restart_at:
            self.start()
        return status

    def ask_to_stop(self) -> None:
        if self._process:
            self._process.send_signal(self.stop_signal)
            self._process.send_signal(signal.SIGCONT)

    def kill(self) -> None:
        """End the whole group at once, with whatever the child has started."""
        if self._guard:
            # The guard is reaped only below, so the group's id cannot have been reused.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
            self._guard.communicate()
        if self._process:
            self._process.kill()
            self._process.wait()
            self.folder.pid_file(self.name).unlink(missing_ok=True)
        self._process = self._guard = None

    def stop(self) -> None:
        stop_all([self])

    def has_ended(self) -> bool:
        return self._process is None or self._process.poll() is not None


def stop_all(children: Iterable[Child]) -> None:
    """Give all the children their time to finish side by side, then end what is left."""
    children = list(children)
    asked_at = time.monotonic()
    for child in children:
        child.ask_to_stop()
    for child in children:
        wait_until(child.has_ended, asked_at + child.grace_seconds - time.monotonic())
        child.kill()


class Interrupted(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


def interrupt_on_signals() -> None:
    """Turn the first signal to stop into Interrupted; later ones leave the clean-up alone."""
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
        numbers.append(signal.SIGHUP)

    def interrupt(number: int, frame: object) -> None:
        for each in numbers:
            signal.signal(each, signal.SIG_IGN)
        raise Interrupted(number)

    for number in numbers:
        signal.signal(number, interrupt)
