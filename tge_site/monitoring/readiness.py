"""Whether this web server can serve. Orders wait safely for a matcher, and sweeps for Redis."""

import os
from functools import cache

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


@cache
def known_migrations() -> frozenset[str]:
    return frozenset(".".join(key) for key in MigrationLoader(None).disk_migrations)


def applied_migrations() -> set[str]:
    return {".".join(key) for key in MigrationRecorder(connection).applied_migrations()}


def is_migrated() -> bool:
    return known_migrations() <= applied_migrations()


def files_are_writable() -> bool:
    """The folder is made with the first file, so until then its parent counts."""
    folder = settings.MEDIA_ROOT
    return os.access(folder if os.path.lexists(folder) else folder.parent, os.W_OK | os.X_OK)


def checks() -> dict[str, bool]:
    try:
        database, migrations = True, is_migrated()
    except (DatabaseError, InterfaceError):
        database = migrations = False
    return {"database": database, "migrations": migrations, "files": files_are_writable()}
