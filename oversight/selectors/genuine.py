"""Whether the exchange issued a file. Anyone may ask, so the answer is only yes or no."""

import hashlib

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from core.errors import Refusal
from core.limits import MEGABYTE
from core.models import Document
from core.seal import SEALED_KINDS
from core.services.documents import MAX_UPLOAD_MB
from core.text import phrase

SHA256_PATTERN = r"^[0-9a-fA-F]{64}$"


def is_genuine(*, file: UploadedFile | None = None, sha256: str = "") -> bool:
    """Uploads and members' forms are stored too, but are not the exchange's word."""
    if (file is None) == (not sha256):
        raise Refusal("file_or_hash", _("Give either the file or its SHA-256."))
    issued = Document.objects.filter(kind__in=SEALED_KINDS).exclude(template="")
    return issued.filter(sha256=sha256.lower() if file is None else _hash_of(file)).exists()


def _hash_of(file: UploadedFile) -> str:
    if (file.size or 0) > MAX_UPLOAD_MB * MEGABYTE:
        message = phrase(_("The file is larger than %(size)s MB."), size=MAX_UPLOAD_MB)
        raise Refusal("file_too_large", message, field="file")
    return hashlib.sha256(file.read()).hexdigest()
