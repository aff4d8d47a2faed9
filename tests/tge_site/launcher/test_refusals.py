"""Whatever prevents a start gets one line that says what to do."""

import os
import socket

import pytest

from tests.system.product import free_port, launch
from tge_site.launcher import cli, preflight
from tge_site.launcher.console import LaunchError
from tge_site.launcher.serve import Product


@pytest.fixture
def refusal(folder, monkeypatch, capsys):
    """Start in this process, and return the line with which the start is refused."""
    monkeypatch.setattr(os, "environ", {"TGE_DATA": str(folder.path)})
    monkeypatch.setattr(cli, "interrupt_on_signals", lambda: None)
    monkeypatch.setattr("tge_site.launcher.serve.running", lambda *_: pytest.fail("it started"))

    def refusal(port=None, **variables):
        os.environ.update(variables)
        assert cli.main(["--port", str(port or free_port())]) == 1
        [line] = capsys.readouterr().err.splitlines()
        return line

    return refusal


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


def test_missing_pango(refusal, monkeypatch):
    monkeypatch.setattr(preflight, "PANGO_LIBRARIES", ("no-such-library",))

    assert "apt install libpango-1.0-0" in refusal()


@pytest.mark.parametrize("shared", [False, True], ids=["plain", "SO_REUSEPORT"])
def test_a_taken_port(refusal, shared):
    with socket.create_server(("127.0.0.1", 0), reuse_port=shared) as other:
        port = other.getsockname()[1]

        assert refusal(port) == f"Port {port} is taken: choose another with --port N."


@pytest.mark.parametrize(
    ("variable", "url", "words"),
    [
        ("DATABASE_URL", "postgres://me:hunter2@127.0.0.1:{}/tge", "Cannot reach the database"),
        ("DATABASE_URL", "postgres://me:hunter2@127.0.0.1:port/tge", "not of the form"),
        ("DATABASE_URL", "sqlite:///tge.db", "not of the form"),
        ("DATABASE_URL", "hunter2", "not of the form"),
        ("REDIS_URL", "redis://:hunter2@127.0.0.1:{}/0", "Cannot reach Redis"),
        ("REDIS_URL", "hunter2", "not of the form"),
    ],
)
def test_an_unusable_server_is_named_without_its_password(
    refusal, closed_port, variable, url, words
):
    line = refusal(**{variable: url.format(closed_port)})

    assert words in line
    assert variable in line
    assert "hunter2" not in line


def test_a_data_folder_that_is_a_file(refusal, tmp_path):
    (tmp_path / "file").touch()

    assert "set TGE_DATA" in refusal(TGE_DATA=str(tmp_path / "file"))


def test_another_users_data_folder(refusal, monkeypatch):
    someone_else = os.geteuid() + 1
    monkeypatch.setattr(os, "geteuid", lambda: someone_else)

    assert "belongs to another user" in refusal()


@pytest.mark.parametrize(("demo", "step"), [("0", "migrate"), ("1", "create_demo")])
def test_a_failed_step_names_its_log_and_publishes_no_demo(folder, monkeypatch, demo, step):
    monkeypatch.setenv("TGE_DEMO", demo)
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "no_such_settings")

    with (
        folder.open_lock("launcher") as lock,
        pytest.raises(LaunchError, match=rf"^{step} failed \(.+\): see .*{step}\.log$"),
        Product(folder, free_port(), lock).started(),
    ):
        pass

    assert not folder.demo.exists()
    assert not list(folder.run.glob("*.pid"))


@pytest.mark.parametrize("port", ["0", "65536", "eighty"])
def test_a_port_out_of_range(tmp_path, port):
    finished = launch(tmp_path, "--port", port)

    assert finished.returncode == 2
    assert "not a number from 1 to 65535" in finished.stderr
