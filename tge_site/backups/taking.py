"""Taking a backup while the exchange works.

The dump and the list of files come from one snapshot. A file is written before its row commits
and never changes, so each one that the snapshot names is there to be copied.
"""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit, encryption
from core.actors import Actor, require
from core.models import Document
from core.storage import sync
from core.verifying import one_snapshot
from tge_site.backups import BACKED_UP, BackupError, database, folder
from tge_site.backups.folder import CHECKSUMS, DEMO_FILES, DUMP, FILES, Manifest, sha256_of
from tge_site.monitoring.readiness import applied_migrations


def back_up(target: Path, *, actor: Actor) -> Manifest:
    """The folder gets its name only once it is complete."""
    require(actor)
    if target.exists():
        raise BackupError(f"{target} exists, and a backup overwrites nothing: name a new folder.")
    if Document._meta.db_table not in connection.introspection.table_names():
        raise BackupError("This database holds no installation: check TGE_DATA and DATABASE_URL.")
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = Path(tempfile.mkdtemp(".partial", f".{target.name}.", target.parent))
    try:
        manifest = _fill(draft)
        folder.flush(draft)
        draft.rename(target)
        sync(target.parent)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    if not manifest.damaged_files:
        audit.record(BACKED_UP, _("Took a backup"), actor=actor, sha256=manifest.checksums_sha256)
    return manifest


def _fill(draft: Path) -> Manifest:
    with one_snapshot(), connection.cursor() as cursor, (draft / CHECKSUMS).open("w") as checksums:
        cursor.execute("SELECT pg_export_snapshot()")
        taken_at, migrations = timezone.now(), applied_migrations()
        database.dump(draft / DUMP, snapshot=cursor.fetchone()[0])
        print(sha256_of(draft / DUMP), DUMP, sep="  ", file=checksums)
        count, damaged = _copy_files(draft, checksums)
        for name in DEMO_FILES:
            if settings.DEMO and (source := settings.DATA_DIR / name).exists():
                shutil.copy(source, draft / name)
                print(sha256_of(draft / name), name, sep="  ", file=checksums)
    manifest = Manifest(
        taken_at=taken_at.isoformat(timespec="seconds"),
        migrations=sorted(migrations),
        key_fingerprints=encryption.fingerprints(),
        files=count,
        damaged_files=damaged,
        checksums_sha256=sha256_of(draft / CHECKSUMS),
    )
    manifest.write(draft)
    return manifest


def _copy_files(draft: Path, checksums: IO[str]) -> tuple[int, list[str]]:
    """One damaged file must not cost the backup of everything else."""
    count, damaged = 0, []
    stored = Document.objects.exclude(sha256="").order_by("file").values_list("file", "sha256")
    for name, expected in stored.distinct().iterator():
        try:
            source = default_storage.open(name)
        except OSError:
            damaged.append(name)
            continue
        with source:
            digest = folder.copy(source, draft / FILES / name)
        print(digest, f"{FILES}/{name}", sep="  ", file=checksums)
        count += 1
        if digest != expected:
            damaged.append(name)
    return count, damaged
