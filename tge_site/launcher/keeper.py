"""The process that runs one embedded server until its last user has gone. See `embedded.py`."""

import os
import signal
import sys
import time
from pathlib import Path
from threading import Event
from typing import IO

from tge_site.launcher.console import LaunchError, warn
from tge_site.launcher.embedded import EmbeddedServer
from tge_site.launcher.folder import DataFolder, try_lock
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.processes import POLL_SECONDS, describe_exit
from tge_site.launcher.valkey import Valkey

SERVERS: dict[str, type[EmbeddedServer]] = {Postgres.name: Postgres, Valkey.name: Valkey}
# A restart may fail for a moment, while the processes of a killed server are still ending.
FIRST_START_ATTEMPTS = 3


def keep(server: EmbeddedServer, lock: IO[str]) -> int:
    told_to_stop = Event()
    signal.signal(signal.SIGTERM, lambda *_: told_to_stop.set())
    server.create_runtime()
    child = server.prepare()
    child.lock = lock
    has_answered = False
    failures = 0
    # Once this process has the users' lock, a newcomer waits until the server has stopped.
    with server.open_users_lock() as users_lock:
        try:
            while not told_to_stop.is_set() and not try_lock(users_lock):
                if (status := child.keep_alive()) is not None:
                    failures += 1
                    if not has_answered and failures == FIRST_START_ATTEMPTS:
                        return 1
                    warn(f"The server ended with {describe_exit(status)}; starting it again.")
                has_answered = has_answered or server.answers()
                time.sleep(2 * POLL_SECONDS)
        finally:
            child.stop()
    return 0


def main(name: str, path: str, mode: str, lock_descriptor: str) -> int:
    server = SERVERS[name](DataFolder(Path(path)), durable=mode == "durable")
    with os.fdopen(int(lock_descriptor), "a") as lock:
        try:
            return keep(server, lock)
        except (LaunchError, OSError) as error:
            warn(str(error))
            return 1
        finally:
            server.remove_runtime()
            server.folder.pid_file(server.keeper_name).unlink(missing_ok=True)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
