"""Making documents. The owning `company`, the named `roles` and auditors may read each one."""

import hashlib
import json
import re
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import PurePath
from typing import Any

from django.conf import settings
from django.core.files.base import File
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from core import audit, encryption, seal
from core.actors import Actor
from core.errors import Refusal
from core.limits import MEGABYTE
from core.models import Company, Document
from core.pdf import render_pdf
from core.roles import Role
from core.text import phrase
from core.workflow import lock

PERSONAL_DATA_READ = "personal_data.read"
MOST_BYTES_IN_MEMORY = 2**22
MAX_UPLOAD_MB = 10
UPLOAD_LIMITS = phrase(_("PDF, PNG or JPEG, up to %(size)s MB."), size=MAX_UPLOAD_MB)
_SIGNATURES = {
    b"%PDF-": ("application/pdf", ".pdf"),
    b"\x89PNG\r\n\x1a\n": ("image/png", ".png"),
    b"\xff\xd8\xff": ("image/jpeg", ".jpg"),
}


def issue_pdf(
    *,
    kind: str,
    title: str,
    template: str,
    facts: Mapping[str, Any],
    about: models.Model | None,
    roles: Collection[Role],
    company: Company | None = None,
    is_public: bool = False,
) -> Document:
    """Freeze the facts now, as JSON. A worker renders them, or else the first download does."""
    common = {"title": title, "operator": settings.OPERATOR, "issued_at": timezone.now()}
    with translation.override("pl"):
        frozen = json.loads(json.dumps(common | dict(facts), cls=DjangoJSONEncoder))
    return Document.objects.create(
        kind=kind,
        title=title[:300],
        template=template,
        facts=frozen,
        filename=_filename(title, ".pdf"),
        media_type="application/pdf",
        about=about,
        roles=sorted(roles),
        company=company,
        is_public=is_public,
    )


def rendered(document: Document) -> Document:
    """The document with its file, which is rendered once however many ask at a time."""
    if document.sha256:
        return document
    with transaction.atomic():
        document = lock(document)
        if not document.sha256:
            _save_with_content(document, _pdf_of(document))
    return document


def _pdf_of(document: Document) -> bytes:
    if settings.SEAL_PDFS and document.kind in seal.SEALED_KINDS:
        return seal.sealed(render_pdf(document.template, document.facts, archival=True))
    return render_pdf(document.template, document.facts)


def content_of(document: Document) -> bytes:
    with rendered(document).file.open("rb") as file:
        return file.read()


def decrypted(document: Document, *, actor: Actor) -> Iterator[bytes]:
    """An encrypted file's content, in chunks. The reading goes on the audit trail."""
    chunks = encryption.decrypt_chunks(_stored_chunks(document), context=document.kind)
    summary = phrase(_("Read personal data: %(what)s"), what=document.title)
    audit.record(PERSONAL_DATA_READ, summary, actor=actor, about=document.about or document)
    return chunks


def store(
    content: bytes | Iterable[bytes],
    *,
    kind: str,
    title: str,
    filename: str,
    media_type: str,
    about: models.Model | None,
    roles: Collection[Role],
    company: Company | None = None,
    is_public: bool = False,
    encrypted: bool = False,
) -> Document:
    """Keep a file that is already made, such as a CSV or XML export. Chunks are streamed.

    Personal data is kept `encrypted`, and then auditors too must be among the `roles` to read it.
    """
    stem, dot, suffix = filename.rpartition(".")
    document = Document(
        kind=kind,
        title=title[:300],
        filename=_filename(stem, dot + suffix),
        media_type=media_type,
        about=about,
        roles=sorted(roles),
        company=company,
        is_public=is_public,
        is_encrypted=encrypted,
    )
    _save_with_content(document, content)
    return document


@transaction.atomic
def attach(
    upload: UploadedFile,
    *,
    kind: str,
    title: str,
    about: models.Model,
    roles: Collection[Role],
    company: Company | None,
    actor: Actor,
    field: str = "file",
) -> Document:
    """Keep a user's scan. Its type is read from its first bytes, never from its name."""
    if (upload.size or 0) > MAX_UPLOAD_MB * MEGABYTE:
        message = phrase(_("The file is larger than %(size)s MB."), size=MAX_UPLOAD_MB)
        raise Refusal("file_too_large", message, field=field)
    upload.seek(0)
    content = upload.read()
    known = [types for start, types in _SIGNATURES.items() if content.startswith(start)]
    if not known:
        raise Refusal("file_type", _("The file is not a PDF, PNG or JPEG."), field=field)
    media_type, suffix = known[0]
    document = store(
        content,
        kind=kind,
        title=title,
        filename=PurePath(upload.name or title).stem + suffix,
        media_type=media_type,
        about=about,
        roles=roles,
        company=company,
    )
    summary = phrase(_("Attached a file: %(title)s"), title=title)
    audit.record("document.attach", summary, actor=actor, about=about, sha256=document.sha256)
    return document


def _save_with_content(document: Document, content: bytes | Iterable[bytes]) -> None:
    chunks = [content] if isinstance(content, bytes) else content
    if document.is_encrypted:
        chunks = encryption.encrypt_chunks(chunks, context=document.kind)
    running = hashlib.sha256()
    with tempfile.SpooledTemporaryFile(MOST_BYTES_IN_MEMORY) as spool:
        for chunk in chunks:
            running.update(chunk)
            spool.write(chunk)
        document.size, document.sha256 = spool.tell(), running.hexdigest()
        # Files are named by their content, so one left behind by a rollback does no harm.
        name = f"{document.sha256[:2]}/{document.sha256}"
        document.file = default_storage.save(name, File(spool, name))
    document.save()


def _stored_chunks(document: Document) -> Iterator[bytes]:
    with document.file.open("rb") as file:
        yield from file.chunks()


def _filename(stem: str, suffix: str) -> str:
    return re.sub(r"[^\w]+", "-", stem).strip("-")[:120] + suffix
