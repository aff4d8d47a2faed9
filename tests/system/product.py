"""The whole product as real processes."""

import json
import os
import signal
import socket
import subprocess
from contextlib import contextmanager

import psutil

from tge_site.launcher.folder import DataFolder
from tge_site.launcher.processes import Child, python_module, wait_until
from tge_site.launcher.valkey import Valkey
from tge_site.paths import PROJECT_ROOT

START_SECONDS = 420
PATIENCE_SECONDS = 90


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def launcher_command(data, *arguments, **variables):
    """The launcher on a data folder of its own, blind to the configuration of this process."""
    prefixes = ("TGE_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
    unset = [word for name in os.environ if name.startswith(prefixes) for word in ("-u", name)]
    variables = {"TGE_DATA": data, "PYTHONPATH": PROJECT_ROOT, **variables}
    assignments = [f"{name}={value}" for name, value in variables.items()]
    return ["env", *unset, *assignments, *python_module("tge_site.launcher", *map(str, arguments))]


def launch(data, *arguments, cwd=None, **variables):
    """Run the launcher to its end."""
    return subprocess.run(
        launcher_command(data, *arguments, **variables),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=START_SECONDS,
    )


def eventually(condition, seconds=PATIENCE_SECONDS):
    assert wait_until(condition, seconds), f"still false after {seconds} s"


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Product:
    """One installation. While it runs, `demo` holds demo.json; `url`, `logins` and `quiet` too."""

    def __init__(self, path):
        self.folder = DataFolder(path.resolve() / "data")
        self._console = DataFolder(path / "console")
        self._console.create()

    def start(self):
        self.port = free_port()
        command = launcher_command(self.folder.path, "--port", self.port)
        self.launcher = Child("launcher", command, self._console, grace_seconds=PATIENCE_SECONDS)
        self.launcher.log.unlink(missing_ok=True)
        self.launcher.start()
        wait_until(lambda: "Ctrl-C" in self.output or self.launcher.has_ended(), START_SECONDS)
        assert "Ready at" in self.output, self.output + self.logs()
        self.demo = json.loads(self.folder.demo.read_text(encoding="utf-8"))
        self.url, self.logins, self.quiet = (self.demo[key] for key in ("url", "logins", "quiet"))

    def stop(self):
        self.launcher.stop()

    @property
    def output(self):
        """What the launcher has printed."""
        return self.launcher.log.read_text()

    def logs(self):
        """The end of every log, for the message of a failure."""
        logs = sorted(self.folder.logs.glob("*.log"))
        return "".join(f"\n--- {log.name}\n{log.read_text()[-3000:]}" for log in logs)

    def manage(self, *arguments, cwd=None):
        """Run a management command against the product and return what it printed."""
        redis = Valkey(self.folder).url  # Named, so that the command runs while Redis is down.
        finished = launch(self.folder.path, "manage", *arguments, cwd=cwd, REDIS_URL=redis)
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout

    def shell(self, code):
        return self.manage("shell", "--verbosity=0", "--command", code).strip()

    def process(self, name):
        """One of launcher, web, matcher, worker, beat, postgres and valkey."""
        return psutil.Process(int(self.folder.pid_file(name).read_text()))

    @contextmanager
    def paused(self, name):
        process = self.process(name)
        process.suspend()
        try:
            yield
        finally:
            process.resume()

    @contextmanager
    def redis_stopped(self):
        """Inside this block Redis refuses connections. It comes back empty."""
        with self.paused("valkey-keeper"):
            server = self.process("valkey")
            server.send_signal(signal.SIGKILL)
            eventually(lambda: not is_alive(server))
            yield
        eventually(Valkey(self.folder).answers)
