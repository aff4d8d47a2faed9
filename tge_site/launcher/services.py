"""The four services: their command lines, and `tge service`, which becomes one of them."""

import os
import runpy
import sys
from collections.abc import Sequence

from tge_site.launcher.console import LaunchError
from tge_site.launcher.environment import use_folder
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.preflight import HOST
from tge_site.launcher.processes import python_module

NAMES = ("matcher", "web", "worker", "beat")
# A request waits briefly for the matcher, so there are many more threads than cores.
WEB_THREADS = 16


def web_command(port: int) -> list[str]:
    options = ["--interface=wsgi", f"--host={HOST}", f"--port={port}", "--no-ws"]
    options += [f"--blocking-threads={WEB_THREADS}", "--workers-kill-timeout=3"]
    return python_module("granian", *options, "tge_site.wsgi:application")


def command(name: str, folder: DataFolder, port: int) -> list[str]:
    celery = python_module("celery", "--app=tge_site.celery", "--quiet")
    worker = ["--concurrency=2", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    return {
        "matcher": python_module("django", "run_matcher"),
        "web": web_command(port),
        "worker": [*celery, "worker", *worker],
        "beat": [*celery, "beat", f"--schedule={folder.path / 'beat-schedule'}"],
    }[name]


def environment_of(name: str) -> dict[str, str]:
    return {"PGAPPNAME": f"tge-{name}", "CELERY_SKIP_CHECKS": "1"}


def become(folder: DataFolder, arguments: Sequence[str], port: int) -> int:
    """For systemd and its like. It starts no server and makes no key: hosts must share those."""
    if not arguments or arguments[0] not in NAMES:
        raise LaunchError(f"Name the service: {', '.join(NAMES)}.")
    name, *options = arguments
    use_folder(folder)
    if unset := [each for each in ("DATABASE_URL", "REDIS_URL") if each not in os.environ]:
        raise LaunchError(
            f"A service on its own has no embedded servers: set {' and '.join(unset)} in "
            f"{folder.settings}."
        )
    folder.create()
    os.environ.update(environment_of(name))
    line = [*command(name, folder, port), *options]
    if name == "web":  # Its workers make the check below themselves.
        os.execv(line[0], line)

    import django

    django.setup()
    from tge_site.production import refuse_unsafe_start

    refuse_unsafe_start()
    sys.argv = line[2:]
    runpy.run_module(line[2], run_name="__main__", alter_sys=True)
    return 0
