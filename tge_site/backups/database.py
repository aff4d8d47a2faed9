"""PostgreSQL's own programs, from the embedded server's package, on any supported server."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from django.db import connection
from psycopg.conninfo import make_conninfo

from tge_site.backups import BackupError
from tge_site.launcher.postgres import installed_programs

# pg_restore sends this to every server, but those before version 17 refuse it.
TOO_NEW = b"SET transaction_timeout = 0;\n"
PORTABLE = ["--no-owner", "--no-privileges", "--no-comments", "--no-tablespaces"]


def dump(target: Path, *, snapshot: str) -> None:
    address, environment = _connection()
    command = [_program("pg_dump"), "--format=custom", f"--snapshot={snapshot}", address]
    done = subprocess.run([*command, f"--file={target}"], env=environment, capture_output=True)
    if done.returncode:
        raise _failure("pg_dump", done.stderr)


def load(source: Path) -> None:
    """All or nothing: the COMMIT is sent only once the whole dump has been read."""
    address, environment = _connection()
    read = [_program("pg_restore"), *PORTABLE, "--file=-", str(source)]
    run = [_program("psql"), "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", address]
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    with tempfile.TemporaryFile() as errors:
        with (
            suppress(BrokenPipeError),  # psql has given up, and says why
            subprocess.Popen(run, stdin=pipe, stdout=nowhere, stderr=errors, env=environment) as to,
            subprocess.Popen(read, stdout=pipe, stderr=errors) as script,
        ):
            assert to.stdin
            assert script.stdout
            to.stdin.write(b"BEGIN;\n")
            _pass_on(script.stdout, to.stdin)
            if script.wait() == 0:
                to.stdin.write(b"COMMIT;\nANALYZE;\n")
        if to.wait() or script.wait():
            errors.seek(0)
            raise _failure("Loading the dump", errors.read())


def _pass_on(script: IO[bytes], to: IO[bytes]) -> None:
    for line in script:
        if line == TOO_NEW:
            break
        to.write(line)
    shutil.copyfileobj(script, to)


def _program(name: str) -> str:
    return str(installed_programs() / name)


def _connection() -> tuple[str, dict[str, str]]:
    """The password goes in the environment, where other users cannot read it."""
    given = connection.get_connection_params()
    names = {name: value for name, value in given.items() if isinstance(value, str | int)}
    del names["prepare_threshold"]  # psycopg's own
    password = {"PGPASSWORD": str(names.pop("password"))} if "password" in names else {}
    return f"--dbname={make_conninfo('', **names)}", {**os.environ, **password}


def _failure(what: str, output: bytes) -> BackupError:
    return BackupError(f"{what} failed: {' '.join(output.decode(errors='replace').split())[:500]}")
