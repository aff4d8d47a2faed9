import json
import sys

import pytest

from tests.system.product import launch
from tge_site.launcher.checks import run_side_by_side
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.manage import needs_database


@pytest.mark.parametrize(
    ("command", "needed"),
    [
        ("", False),
        ("help migrate", False),
        ("migrate --help", False),
        ("check --deploy", False),
        ("makemessages -l pl", False),
        ("replay orders.csv", False),
        ("check --database=default", True),
        ("import_results replay", True),
        ("verify", True),
    ],
)
def test_which_commands_need_the_database(command, needed):
    assert needs_database(command.split()) is needed


def test_a_command_without_a_database_creates_no_data_folder(tmp_path):
    finished = launch(tmp_path / "data", "manage", "describe_instrument", "F_TGe24_M-01-27")

    assert json.loads(finished.stdout)[0]["contract_size"] == 744
    assert not (tmp_path / "data").exists()


def test_a_command_gets_a_database_for_its_own_time_and_the_callers_folder(tmp_path):
    (tmp_path / "query.sql").write_text("select 42")
    code = (
        "from django.db import connection; cursor = connection.cursor(); "
        "cursor.execute(open('query.sql').read()); raise SystemExit(cursor.fetchone()[0])"
    )

    finished = launch("data", "manage", "shell", "--command", code, cwd=tmp_path)

    assert finished.returncode == 42, finished.stderr
    assert (tmp_path / "data/postgres/PG_VERSION").exists()
    assert not (tmp_path / "data/postgres/postmaster.pid").exists()


def test_each_installation_keeps_a_secret_key_of_its_own(folder, tmp_path):
    other = DataFolder(tmp_path / "other")
    other.create()

    assert len(folder.secret_key()) >= 50
    assert folder.secret_key() == folder.secret_key() != other.secret_key()
    assert folder.personal_data_key() == folder.personal_data_key() != folder.secret_key()


@pytest.mark.parametrize(("pytest_status", "failed"), [(0, ["bad"]), (5, ["pytest", "bad"])])
def test_every_check_runs_and_each_failure_is_shown(folder, capsys, pytest_status, failed):
    checks = {"bad": ["sh", "-c", "echo line 7 is wrong; exit 1"], "good": ["true"]}
    tests = [sys.executable, "-c", f"raise SystemExit({pytest_status})"]

    assert run_side_by_side(folder, checks, tests) == failed
    assert capsys.readouterr().out == "bad: FAILED\nline 7 is wrong\n\ngood: ok\n"
