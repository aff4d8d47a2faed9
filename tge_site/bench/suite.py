"""All the benchmarks in their order, at one of two sizes."""

import gc
import os
import platform
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import psutil
import time_machine
from django.core.management import call_command
from django.db import connection

from core.calendar import at_warsaw
from tge_site.bench import engine_alone, history, matching, order_routes, scale, screens
from tge_site.bench.exchange import found
from tge_site.bench.figures import Figure
from tge_site.bench.rig import Rig, free_port
from tge_site.launcher.folder import DataFolder


@dataclass(frozen=True)
class Sizes:
    members: int
    matcher_commands: int
    route_seconds: int
    screen_seconds: int
    orders: int
    sessions: int


FULL = Sizes(200, 10_000, 4, 30, 1_000_000, 20)
QUICK = Sizes(30, 1500, 2, 5, 2000, 1)


def run(folder: DataFolder, sizes: Sizes, parts: Collection[str]) -> Iterator[Figure]:
    gc.freeze()  # as the matching service does
    if "engine" in parts:
        yield from engine_alone.measure()
    if set(parts) == {"engine"}:
        return
    call_command("migrate", verbosity=0, skip_checks=True)
    with time_machine.travel(at_warsaw(history.last_month()).timestamp()):
        exchange = found(sizes.members)
    rig = Rig(folder, free_port())
    if "matcher" in parts:
        yield from matching.measure(rig, exchange, sizes.matcher_commands)
    if "routes" in parts:
        yield from order_routes.measure(rig, exchange, sizes.route_seconds)
    if "screens" in parts:
        yield from screens.measure(rig, exchange, sizes.screen_seconds)
    if "scale" in parts:
        yield from scale.measure(
            rig, exchange, sizes.orders, sizes.sessions, thorough=sizes is FULL
        )


def summary(figures: Sequence[Figure], sizes: Sizes) -> dict[str, Any]:
    return {figure.key: round(figure.value, 2) for figure in figures} | {
        "missed": [figure.key for figure in figures if figure.is_missed],
        "details": {figure.key: figure.details for figure in figures if figure.details},
        "sizes": asdict(sizes),
        "machine": _machine(),
    }


def _machine() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('server_version'), current_setting('fsync')")
        version, fsync = cursor.fetchone()
    return (
        f"{os.cpu_count()} cores ({platform.machine()}), "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, Python {platform.python_version()}, "
        f"PostgreSQL {version} with fsync {fsync}"
    )
