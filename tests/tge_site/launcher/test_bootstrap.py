import runpy
import shutil
import subprocess
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tge_site.paths import PROJECT_ROOT


class Checkout:
    """A copy of `run` whose venv and pip only note that they were called."""

    def __init__(self, path):
        self.path = path
        self.failing = None
        (path / "requirements.txt").write_text("django==1\n")
        self._script = runpy.run_path(shutil.copy(PROJECT_ROOT / "run", path))

    def run_module(self, command, **options):
        module = command[2]
        self._calls.append(module)
        (self.path / ".venv/bin").mkdir(parents=True, exist_ok=True)
        (self.path / ".venv/bin/python").touch()
        return subprocess.CompletedProcess(command, int(module == self.failing))

    def start(self):
        self._calls = []
        self._script["install_if_needed"]()
        return self._calls


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = Checkout(tmp_path)
    monkeypatch.setattr(subprocess, "run", checkout.run_module)
    return checkout


def test_pip_runs_again_only_when_the_requirements_change(checkout):
    assert checkout.start() == ["venv", "pip"]
    assert checkout.start() == []

    (checkout.path / "requirements.txt").write_text("django==2\n")

    assert checkout.start() == ["pip"]


@pytest.mark.parametrize(("module", "advice"), [("venv", "python3-venv"), ("pip", "again")])
def test_a_failed_installation_is_made_anew(checkout, module, advice):
    checkout.failing = module
    with pytest.raises(SystemExit, match=advice):
        checkout.start()

    checkout.failing = None

    assert checkout.start() == ["venv", "pip"]


def test_every_dependency_is_pinned_with_all_that_it_pulls_in():
    lines = (PROJECT_ROOT / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if line and not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pins.items()}
    project = tomllib.loads((PROJECT_ROOT / "pyproject.toml").read_text())["project"]
    waiting = [*project["dependencies"], *project["optional-dependencies"]["test"]]
    seen = set()

    while waiting:
        seen.add(text := waiting.pop())
        requirement = Requirement(text)
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, text
        for line in set(metadata.requires(requirement.name) or []) - seen:
            marker = Requirement(line).marker
            if not marker or any(marker.evaluate({"extra": e}) for e in {"", *requirement.extras}):
                waiting.append(line)
