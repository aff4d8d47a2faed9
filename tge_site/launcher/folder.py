"""The data folder: everything that one installation keeps."""

import fcntl
import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

from tge_site.launcher.console import LaunchError
from tge_site.paths import data_folder


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @classmethod
    def from_environment(cls) -> Self:
        return cls(data_folder())

    @property
    def run(self) -> Path:
        """Locks, process ids and other state that means nothing once everything has stopped."""
        return self.path / "run"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    @property
    def demo(self) -> Path:
        return self.path / "demo.json"

    @property
    def settings(self) -> Path:
        return self.path / "settings.env"

    @property
    def holds_demo(self) -> bool:
        return (self.path / "demo-logins.json").exists()

    @property
    def address(self) -> Path:
        """The address of the latest start, for the links that commands put in e-mails."""
        return self.path / "address"

    def log(self, name: str) -> Path:
        return self.logs / f"{name}.log"

    def pid_file(self, name: str) -> Path:
        return self.run / f"{name}.pid"

    def open_lock(self, name: str) -> IO[str]:
        return (self.run / f"{name}.lock").open("a")

    def create(self) -> None:
        try:
            for folder in (self.path, self.run, self.logs):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise LaunchError(
                f"Cannot use {self.path} as the data folder ({error.strerror}): "
                "set TGE_DATA to a folder of your own."
            ) from error
        if self.run.stat().st_uid != os.geteuid():
            raise LaunchError(
                f"The data folder {self.path} belongs to another user: "
                "run this as that user, or set TGE_DATA to a folder of your own."
            )

    def secret_key(self) -> str:
        return self._key("secret_key")

    def personal_data_key(self) -> str:
        return self._key("personal_data_key")

    def _key(self, name: str) -> str:
        """Return one of this installation's keys, made on first use."""
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor = os.open(self.path / name, os.O_RDWR | os.O_CREAT, 0o600)
        with os.fdopen(descriptor, "r+") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            if not (key := file.read().strip()):
                key = secrets.token_urlsafe(50)
                print(key, file=file, flush=True)
                os.fsync(descriptor)
        return key


def try_lock(file: IO[str]) -> bool:
    """Lock the file exclusively unless someone holds it. The lock dies with its holders."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
