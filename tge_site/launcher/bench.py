"""`./run bench`: the benchmarks, on embedded servers in a folder that is thrown away."""

import argparse
import json
import os
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import django

from tge_site.launcher.console import LaunchError, say, warn
from tge_site.launcher.environment import running, use_folder, use_installation
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.valkey import Valkey

PARTS = ("engine", "matcher", "routes", "screens", "scale")
# Nothing of a real installation may be reached: not its database, its mail server or KSeF.
INSTALLATION = ("TGE_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "PG")


def bench(prog: str, arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(f"{prog} bench", description="Measure the product's speed.")
    parser.add_argument("--quick", action="store_true", help="smaller sizes, in under 3 minutes")
    parser.add_argument("--json", action="store_true", help="print the figures as one object")
    parser.add_argument("--only", action="append", choices=PARTS, help="repeatable")
    options = parser.parse_args(arguments)
    if find_spec("lightmatchingengine") is None:
        raise LaunchError("The engine's baseline is missing: pip install lightmatchingengine.")
    with tempfile.TemporaryDirectory(prefix="tge-bench-") as path:
        folder = DataFolder(Path(path).resolve())
        _use_only(folder)
        with running(Postgres(folder), Valkey(folder)):
            django.setup()
            from tge_site.bench import suite
            from tge_site.bench.figures import Unsound

            sizes, figures = suite.QUICK if options.quick else suite.FULL, []
            try:
                for figure in suite.run(folder, sizes, options.only or PARTS):
                    (warn if options.json else say)(str(figure))
                    figures.append(figure)
            except Unsound as error:
                raise LaunchError(f"The benchmark failed. {error}") from error
            summary = suite.summary(figures, sizes)
    say(json.dumps(summary, indent=2) if options.json else f"On {summary['machine']}.")
    return 0


def _use_only(folder: DataFolder) -> None:
    for name in [name for name in os.environ if name.startswith(INSTALLATION)]:
        del os.environ[name]
    use_folder(folder)
    use_installation(folder, demo_by_default=True)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tge_site.bench.settings"
