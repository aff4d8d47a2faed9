import io
import stat
import subprocess
from contextlib import contextmanager

import psycopg
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, connections
from django.test import override_settings

from core.models import AuditEntry, Counter, Document
from core.services import documents
from tests.helpers import SYSTEM
from tge_site.backups import BackupError, database, restoring, taking
from tge_site.backups.folder import DUMP

pytestmark = pytest.mark.django_db(transaction=True)


def store(content, **options):
    names = {"kind": "test", "title": "Plik", "filename": "plik.txt", "media_type": "text/plain"}
    return documents.store(content, about=None, roles=[], **names, **options)


def run(*arguments):
    call_command(*map(str, arguments), stdout=(printed := io.StringIO()))
    return printed.getvalue()


def keep_files_in(settings, path):
    default = {"BACKEND": "core.storage.DurableStorage", "OPTIONS": {"location": path}}
    settings.STORAGES = settings.STORAGES | {"default": default}


@contextmanager
def in_a_new_database():
    own = connections["default"]
    name = f"{own.settings_dict['NAME']}_restored"
    with own.cursor() as cursor:
        cursor.execute(f'DROP DATABASE IF EXISTS "{name}"')
        cursor.execute(f'CREATE DATABASE "{name}"')
    new = connections["default"] = own.copy()
    new.settings_dict["NAME"] = name
    try:
        yield
    finally:
        new.close()
        connections["default"] = own
        own.connection.execute(f'DROP DATABASE "{name}" WITH (FORCE)')


def test_a_backup_holds_one_moment_and_restores_only_whole_and_into_nothing(
    settings, tmp_path, monkeypatch
):
    settings.DEMO = False
    keep_files_in(settings, tmp_path / "old")
    kept, secret = store(b"kept"), store(b"PESEL", encrypted=True)
    backup, dump = tmp_path / "copies" / "first", database.dump

    def dump_after_another_commit(*arguments, **options):
        with psycopg.connect(**connection.get_connection_params()) as other:
            other.execute("INSERT INTO core_counter (series, year, last) VALUES ('late', 2027, 1)")
        dump(*arguments, **options)

    monkeypatch.setattr(database, "dump", dump_after_another_commit)
    assert "It holds no keys" in run("backup", backup)

    assert stat.S_IMODE(backup.stat().st_mode) == 0o700
    subprocess.run(["sha256sum", "--check", "--quiet", "SHA256SUMS"], cwd=backup, check=True)
    assert AuditEntry.objects.get().action == "backup.create"
    with pytest.raises(CommandError, match="overwrites nothing"):
        run("backup", backup)
    with pytest.raises(CommandError, match="is not empty"):
        run("restore", backup)

    keep_files_in(settings, tmp_path / "new")
    with in_a_new_database():
        refusals_leave_the_database_empty(backup, kept, monkeypatch)
        default_storage.save(kept.file.name, io.BytesIO(b"half"))

        assert "2 files" in run("restore", backup)

        assert AuditEntry.objects.get().action == "backup.restore"
        assert not Counter.objects.exists()
        assert documents.content_of(Document.objects.get(pk=kept.pk)) == b"kept"
        restored = Document.objects.get(pk=secret.pk)
        assert b"".join(documents.decrypted(restored, actor=SYSTEM)) == b"PESEL"
        assert store(b"next").pk > secret.pk
        with pytest.raises(DatabaseError, match="pgtrigger"):
            Document.objects.update(title="Inny")


def refusals_leave_the_database_empty(backup, document, monkeypatch):
    def refuses(reason, *options):
        with pytest.raises(CommandError, match=reason):
            run("restore", backup, *options)
        assert connection.introspection.table_names() == []

    with damaged(backup / "files" / document.file.name):
        refuses("differs from its checksum")
        with override_settings(PERSONAL_DATA_KEY="another"):
            refuses("needs the key")
            refuses("differs from its checksum", "--without-key")
    with monkeypatch.context() as patch:
        patch.setattr(restoring, "known_migrations", frozenset)
        refuses("A later release")
    with damaged(backup / DUMP), pytest.raises(BackupError, match="Loading the dump failed"):
        database.load(backup / DUMP)
    assert connection.introspection.table_names() == []


@contextmanager
def damaged(path):
    whole = path.read_bytes()
    path.write_bytes(whole[:-3])
    yield
    path.write_bytes(whole)


def test_a_lost_file_is_reported_and_the_rest_is_still_saved(settings, tmp_path, monkeypatch):
    settings.DEMO = False
    monkeypatch.setattr(database, "dump", lambda target, snapshot: target.touch())
    lost, kept = store(b"lost"), store(b"kept")
    default_storage.delete(lost.file.name)

    with pytest.raises(CommandError, match=lost.file.name):
        run("backup", tmp_path / "copy")

    assert (tmp_path / "copy" / "files" / kept.file.name).read_bytes() == b"kept"
    assert not AuditEntry.objects.exists()


def test_a_failed_backup_leaves_nothing_that_looks_like_one(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_program", lambda name: "false")

    with pytest.raises(BackupError, match="pg_dump failed"):
        taking.back_up(tmp_path / "copy", actor=SYSTEM)

    assert list(tmp_path.iterdir()) == []
    with pytest.raises(CommandError, match="is not a backup"):
        run("restore", tmp_path)
