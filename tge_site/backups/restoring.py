"""Restoring a backup, only ever into an empty database."""

import hashlib
import shutil
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection
from django.utils.translation import gettext_lazy as _

from core import audit, encryption
from core.actors import Actor, require
from tge_site.backups import RESTORED, BackupError, database, folder
from tge_site.backups.folder import DEMO_FILES, DUMP, FILES, Manifest
from tge_site.monitoring.readiness import is_migrated, known_migrations


def restore(source: Path, *, without_key: bool = False, actor: Actor) -> Manifest:
    """Files go first and the database last, in one transaction, so a failure can be tried again."""
    require(actor)
    _refuse_unsuitable(Manifest.read(source), without_key=without_key)
    manifest = folder.check(source)
    for name, digest in folder.listed(source):
        if name.parts[0] == FILES:
            _put_back(source / name, str(name.relative_to(FILES)), digest)
        elif str(name) in DEMO_FILES:
            shutil.copy(source / name, settings.DATA_DIR / name)
    database.load(source / DUMP)
    if is_migrated():
        facts: dict[str, Any] = {"taken_at": manifest.taken_at, "sha256": manifest.checksums_sha256}
        audit.record(RESTORED, _("Restored a backup"), actor=actor, **facts)
    return manifest


def _refuse_unsuitable(manifest: Manifest, *, without_key: bool) -> None:
    if connection.introspection.table_names():
        raise BackupError(
            f"The database {connection.settings_dict['NAME']} is not empty, and a restore "
            "overwrites nothing: point DATABASE_URL to a new database or, with the embedded one, "
            "TGE_DATA to a new folder. Do not migrate it first."
        )
    if unknown := set(manifest.migrations) - known_migrations():
        raise BackupError(
            f"A later release made this backup (it has {min(unknown)}): restore it with that one."
        )
    lacking = set(manifest.key_fingerprints) - set(encryption.fingerprints())
    if lacking and not without_key:
        raise BackupError(
            f"The backup's personal data needs the key with the fingerprint {min(lacking)}: set "
            f"TGE_PERSONAL_DATA_KEY as it was, or copy the old personal_data_key into "
            f"{settings.DATA_DIR}. If it is lost, --without-key restores everything else."
        )


def _put_back(source: Path, name: str, digest: str) -> None:
    # A file's name is its hash, so one that differs is damaged, and nobody's to keep.
    if default_storage.exists(name):
        with default_storage.open(name) as present:
            if hashlib.file_digest(present, "sha256").hexdigest() == digest:
                return
        default_storage.delete(name)
    with source.open("rb") as file:
        default_storage.save(name, File(file))
