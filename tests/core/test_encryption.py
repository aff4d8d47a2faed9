import hashlib

import pytest
from cryptography.exceptions import InvalidTag
from django.core.exceptions import ImproperlyConfigured

from core import encryption
from core.models import AuditEntry
from core.roles import Role
from core.services import documents
from tests.helpers import api, browser, make_user

SECRET = b"PL44051401359"


def stored(chunks, **options):
    return documents.store(
        chunks, kind="list", title="Lista", filename="lista.csv", media_type="text/csv",
        about=None, roles={Role.KNF}, **options,
    )  # fmt: skip


def test_data_survives_a_new_secret_key_and_a_new_key_of_its_own(settings):
    sealed, old = encryption.encrypt(SECRET, context="a"), settings.PERSONAL_DATA_KEY

    settings.SECRET_KEY, settings.PERSONAL_DATA_KEY = "another", f"newer, {old}"
    assert encryption.decrypt(sealed, context="a") == SECRET
    resealed = encryption.encrypt(SECRET, context="a")

    settings.PERSONAL_DATA_KEY = "newer"
    assert encryption.decrypt(resealed, context="a") == SECRET
    with pytest.raises(ImproperlyConfigured, match="lacks the key"):
        encryption.decrypt(sealed, context="a")


def test_a_ciphertext_that_is_moved_or_cut_does_not_open():
    sealed = encryption.encrypt(SECRET, context="a")

    with pytest.raises(InvalidTag):
        encryption.decrypt(sealed, context="b")
    with pytest.raises(InvalidTag):
        encryption.decrypt(sealed[:-1], context="a")


def test_a_file_larger_than_the_buffer_is_stored_from_chunks(db, monkeypatch):
    monkeypatch.setattr(documents, "MOST_BYTES_IN_MEMORY", 100)

    document = stored(SECRET for _ in range(1000))

    assert documents.content_of(document) == SECRET * 1000
    assert (document.size, document.sha256) == (13_000, hashlib.sha256(SECRET * 1000).hexdigest())


def test_an_encrypted_file_opens_only_for_its_roles_and_each_reading_is_logged(auditor):
    knf, document = make_user(Role.KNF), stored([SECRET] * 20_000, encrypted=True)
    route = f"/api/v1/documents/{document.pk}/file/"

    assert SECRET not in documents.content_of(document)
    assert api(auditor).get(route).status_code == 404
    assert api(knf).get(route).getvalue() == SECRET * 20_000
    assert browser(knf).get(document.get_absolute_url()).getvalue() == SECRET * 20_000
    assert AuditEntry.objects.filter(action="personal_data.read", user=knf).count() == 2
