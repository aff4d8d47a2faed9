import os
import stat

import psutil
import pytest
import redis

from tests.system.product import eventually, is_alive
from tge_site.launcher.console import LaunchError
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.postgres import Postgres
from tge_site.launcher.preflight import connect_to_database
from tge_site.launcher.valkey import Valkey


def process(folder, name):
    return psutil.Process(int(folder.pid_file(name).read_text()))


def query(server, sql):
    with connect_to_database(server.url) as connection:
        return connection.execute(sql).fetchone()


@pytest.fixture(scope="module")
def closed(tmp_path_factory):
    parent = tmp_path_factory.mktemp("closed").resolve()
    parent.chmod(0o700)
    return parent


@pytest.fixture(scope="module")
def postgres(closed):
    """A server whose data is deep inside a folder that only its owner may enter."""
    folder = DataFolder(closed / ("zażółć gęślą jaźń " * 8) / "data")
    folder.create()
    return lambda: Postgres(folder, durable=False)


def test_postgres_runs_under_a_closed_folder_and_leaves_it_closed(postgres, closed):
    with postgres() as server:
        assert query(server, "select current_database()") == ("tge",)
        assert process(server.folder, "postgres").uids().effective != 0

    assert stat.S_IMODE(closed.stat().st_mode) == 0o700
    assert not server.runtime.exists()


def test_postgres_folds_the_case_of_polish_letters(postgres):
    with postgres() as server:
        folded = query(server, "select upper('zażółć gęślą jaźń'), 'ŁÓDŹ' ilike 'łódź'")

    assert folded == ("ZAŻÓŁĆ GĘŚLĄ JAŹŃ", True)


def test_a_killed_postgres_comes_back_with_its_data(postgres):
    with postgres() as server:
        with connect_to_database(server.url) as connection:
            connection.execute("set synchronous_commit = on; create table kept as select 7")
        killed = process(server.folder, "postgres")

        killed.kill()

        eventually(lambda: not is_alive(killed) and server.answers())
        assert query(server, "select * from kept") == (7,)


def test_a_stale_lock_that_names_a_living_process_stops_nothing(postgres):
    with postgres() as server:
        pass
    (server.cluster / "postmaster.pid").write_text(f"{os.getpid()}\n")

    with postgres() as server:
        assert query(server, "select 1") == (1,)


def test_a_server_that_cannot_start_gets_one_line(folder):
    (folder.path / "postgres").mkdir()

    with pytest.raises(LaunchError, match=r"^The embedded postgres did not .*DATABASE_URL.*$"):
        Postgres(folder).__enter__()


def test_a_server_lives_until_its_last_user_leaves(folder):
    first = Valkey(folder).__enter__()
    server = process(folder, "valkey")

    with Valkey(folder) as second:
        first.__exit__()
        assert redis.Redis.from_url(second.url).ping()
        assert process(folder, "valkey") == server

    assert not is_alive(server)


def test_a_killed_keeper_is_replaced_and_its_server_ends(folder):
    with Valkey(folder) as valkey:
        old_server = process(folder, "valkey")

        process(folder, "valkey-keeper").kill()

        eventually(lambda: not is_alive(old_server))
        eventually(lambda: valkey.keep_alive() or valkey.answers())


def test_a_socket_is_private(folder):
    with Valkey(folder) as valkey:
        assert stat.S_IMODE(valkey.runtime.stat().st_mode) == 0o700
