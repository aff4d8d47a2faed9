"""One installation's life. The tests share its processes and run in the order written."""

import stat
from urllib.request import urlopen

import psutil
import pytest

from tests.system.product import eventually, free_port, is_alive, launch

SEND_TASK = "from tge_site.celery import app; app.send_task('no_such_task')"


def web_answers(product):
    try:
        with urlopen(product.url, timeout=30) as response:
            return response.status == 200
    except OSError:
        return False


def test_a_start_prints_the_address_and_every_login(product):
    assert product.url == f"http://127.0.0.1:{product.port}"
    assert web_answers(product)
    assert product.url in product.output
    for login in product.logins.values():
        assert login["username"] in product.output
        assert login["password"] in product.output


def test_the_demo_plays_every_scene(product):
    assert "leaves out" not in product.folder.log("create_demo").read_text()


def test_secrets_are_readable_by_their_owner_alone(product):
    for name in ("demo.json", "secret_key", "personal_data_key"):
        assert stat.S_IMODE((product.folder.path / name).stat().st_mode) == 0o600


def test_only_the_web_server_listens_on_the_network_and_only_on_loopback(product):
    listening = set()
    for name in ("web", "matcher", "worker", "beat", "postgres", "valkey"):
        parent = product.process(name)
        for process in (parent, *parent.children()) if name == "web" else (parent,):
            connections = process.net_connections("inet")
            listening |= {tuple(c.laddr) for c in connections if c.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", product.port)}


def test_a_second_launcher_on_the_same_folder_is_refused_and_disturbs_nothing(product):
    second = launch(product.folder.path, "--port", free_port())

    assert second.returncode == 1
    [line] = second.stderr.splitlines()
    assert f"(process {product.process('launcher').pid}): stop that one" in line
    assert product.folder.demo.exists()


def test_a_command_shares_the_running_database_and_address(product):
    server = product.process("postgres")

    printed = product.shell(
        "from django.conf import settings; from django.db import connection; "
        "cursor = connection.cursor(); cursor.execute('show fsync'); "
        "print(settings.SITE_URL, *cursor.fetchone())"
    )

    assert printed == f"{product.url} on"
    assert is_alive(server)


def test_the_worker_takes_tasks_again_after_redis_was_down(product):
    with product.redis_stopped():
        assert web_answers(product)

    product.shell(SEND_TASK)

    eventually(lambda: "no_such_task" in product.folder.log("worker").read_text())


def test_a_killed_web_server_is_restarted(product):
    web = product.process("web")
    workers = web.children()

    web.kill()

    eventually(lambda: "The web process ended with signal 9" in product.output)
    eventually(lambda: not any(map(is_alive, workers)))
    eventually(lambda: web_answers(product))


@pytest.mark.slow
def test_a_killed_launcher_leaves_no_process_and_the_next_start_keeps_the_data(product):
    logins = product.logins
    product.shell(
        "from django.db import connection as c; c.cursor().execute('create table kept()')"
    )
    processes = product.process("launcher").children(recursive=True)

    product.process("launcher").kill()
    eventually(lambda: not any(map(is_alive, processes)))
    product.stop()
    product.start()

    assert product.url == f"http://127.0.0.1:{product.port}"
    assert product.logins == logins
    tables = product.shell(
        "from django.db import connection as c; print(c.introspection.table_names())"
    )
    assert "'kept'" in tables


def test_stopping_leaves_no_process_behind(product):
    processes = product.process("launcher").children(recursive=True)

    product.launcher.ask_to_stop()

    assert product.launcher.wait() == 0
    eventually(lambda: not any(map(is_alive, processes)), seconds=5)
    assert not product.folder.demo.exists()
    assert not list(product.folder.run.glob("*.pid"))
