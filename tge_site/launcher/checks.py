"""`./run test`: the static checks and the tests, on a database that is thrown away."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from tge_site.launcher import preflight
from tge_site.launcher.console import LaunchError, say
from tge_site.launcher.environment import running, use_folder
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.processes import Child, python_module
from tge_site.launcher.valkey import Valkey
from tge_site.paths import IS_INSTALLED, PROJECT_ROOT

LINT_IMPORTS = "from importlinter.cli import lint_imports_command; lint_imports_command()"
CHECKS = {
    "ruff check": python_module("ruff", "check"),
    "ruff format": python_module("ruff", "format", "--check"),
    "mypy": python_module("mypy"),
    "lint-imports": [sys.executable, "-c", LINT_IMPORTS],
    "makemigrations": python_module("django", "makemigrations", "--check", "--dry-run"),
}
# Files are dealt out in the order collected, which puts the long system tests first.
PYTEST = python_module("pytest", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder")


def test(pytest_arguments: Sequence[str]) -> int:
    if IS_INSTALLED:
        raise LaunchError("The tests are not in the package: run ./run test in a checkout.")
    preflight.check_pango()
    with tempfile.TemporaryDirectory(prefix="tge-test-") as path:
        folder = DataFolder(Path(path).resolve())
        folder.create()
        use_folder(folder)
        if url := os.environ.get("DATABASE_URL"):
            preflight.check_database(url)
        # A real installation's workers must never receive the tests' tasks.
        os.environ.pop("REDIS_URL", None)
        with running(Postgres(folder, durable=False), Valkey(folder)):
            failed = run_side_by_side(folder, CHECKS, [*PYTEST, *pytest_arguments])
    say(f"Failed: {', '.join(failed)}" if failed else "All checks and tests passed.")
    return 1 if failed else 0


def run_side_by_side(
    folder: DataFolder, checks: Mapping[str, Sequence[str]], pytest: Sequence[str]
) -> list[str]:
    """Run the checks beside the tests, so that no core idles. Return the names of what failed."""
    children = [Child(name, command, folder) for name, command in checks.items()]
    failed = []
    with ExitStack() as stack:
        for child in children:
            stack.callback(child.stop)
            child.start()
        if run_in_foreground(pytest):
            failed.append("pytest")
        for child in children:
            if child.wait():
                failed.append(child.name)
                say(f"{child.name}: FAILED\n{child.log.read_text(errors='replace')}")
            else:
                say(f"{child.name}: ok")
    return failed


def run_in_foreground(command: Sequence[str]) -> int:
    environment = dict(os.environ)
    environment.pop("DJANGO_SETTINGS_MODULE", None)  # pytest's configuration names its own
    with subprocess.Popen(command, cwd=PROJECT_ROOT, env=environment) as process:
        try:
            return process.wait()
        finally:
            process.terminate()
