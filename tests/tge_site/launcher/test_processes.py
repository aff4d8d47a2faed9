import signal
import subprocess
import sys

import psutil
import pytest

from tests.system.product import eventually, is_alive
from tge_site.launcher import processes
from tge_site.launcher.processes import Child
from tge_site.paths import PROJECT_ROOT

# It ignores the request to stop, and so does the process that it starts.
STUBBORN = ["sh", "-c", "trap '' TERM; sleep 600 & echo started; wait"]

PARENT = f"""
import sys, time
from pathlib import Path
from tge_site.launcher.folder import DataFolder
from tge_site.launcher.processes import Child, Interrupted, interrupt_on_signals

interrupt_on_signals()
child = Child("child", {STUBBORN!r}, DataFolder(Path(sys.argv[1])), grace_seconds=0)
try:
    child.start()
    time.sleep(600)
except Interrupted:
    child.stop()
"""


def has_started(folder):
    return folder.log("child").exists() and "started" in folder.log("child").read_text()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_no_descendant_outlives_the_parent(folder, name):
    number = signal.Signals[name]
    if number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("under nohup, SIGHUP stays ignored")
    with subprocess.Popen([sys.executable, "-c", PARENT, folder.path], cwd=PROJECT_ROOT) as parent:
        eventually(lambda: has_started(folder))
        descendants = psutil.Process(parent.pid).children(recursive=True)
        parent.send_signal(number)

    assert len(descendants) == 3
    assert parent.returncode == (-number if number == signal.SIGKILL else 0)
    eventually(lambda: not any(map(is_alive, descendants)))


def test_a_child_may_finish_its_work_before_it_stops(folder):
    script = "trap 'echo finished; exit' TERM; echo started; while :; do sleep 0.05; done"
    child = Child("child", ["sh", "-c", script], folder, grace_seconds=60)
    child.start()
    eventually(lambda: has_started(folder))

    child.stop()

    assert child.log.read_text().split() == ["started", "finished"]
    assert not folder.pid_file("child").exists()


def test_a_child_that_keeps_dying_is_restarted_ever_later(folder, monkeypatch):
    now = 0.0
    monkeypatch.setattr(processes, "time", type("Clock", (), {"monotonic": lambda: now}))
    child = Child("child", ["sh", "-c", "exit 3"], folder)
    deaths = []
    while now < 30:
        if child.keep_alive() == 3:
            deaths.append(now)
        if folder.pid_file("child").exists():
            child.wait()
        now += 0.5
    child.kill()

    # Each death is noticed one step after the start, which follows a pause of 0, 0.5, 1, 2, 4, 8.
    assert deaths == [0.5, 1, 2, 3.5, 6, 10.5, 19, 27.5]


def test_a_long_log_is_set_aside_at_the_next_start(folder, monkeypatch):
    monkeypatch.setattr(processes, "LOG_LIMIT_BYTES", 3)
    folder.log("child").write_text("old lines")
    child = Child("child", ["echo", "new"], folder)

    child.start()
    child.wait()
    child.stop()

    assert child.log.read_text() == "new\n"
    assert (folder.logs / "child.log.1").read_text() == "old lines"
