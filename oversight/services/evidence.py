"""Evidence packs. None is stored: each is made as it is downloaded, and the request is logged."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.conf import settings
from django.db import models
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from core import audit, selectors
from core.actors import require
from core.calendar import today
from core.errors import Refusal
from core.models import Document, User
from core.services import documents
from core.text import phrase
from oversight.evidence.archive import Member, zipped
from oversight.evidence.proofs import proofs
from oversight.evidence.sheets import sheets
from oversight.selectors import files
from oversight.selectors.files import File
from oversight.services import chains

LONGEST_PERIOD_DAYS = 366


class Pack(NamedTuple):
    filename: str
    content: Iterator[bytes]


def pack_period(*, first_day: date, last_day: date, actor: User) -> Pack:
    require(actor, *files.READERS)
    if not date(2000, 1, 1) <= first_day <= today():
        message = _("The period must begin between the year 2000 and today.")
        raise Refusal("period_start", message, field="first_day")
    if not 0 <= (last_day - first_day).days < LONGEST_PERIOD_DAYS:
        limit = phrase(_("A period has from 1 to %(days)s days."), days=LONGEST_PERIOD_DAYS)
        raise Refusal("period_length", limit, field="last_day")
    scope = f"{first_day} – {last_day}"
    file = files.file_of_period(first_day, last_day)
    return _pack(file, scope, f"{first_day}-{last_day}", actor)


def pack_case(case: models.Model, *, actor: User) -> Pack:
    require(actor, *files.READERS)
    name = f"{files.KIND_OF[type(case)]}-{case.pk}"
    return _pack(files.file_of(case), str(case), name, actor)


def _pack(file: File, scope: str, name: str, actor: User) -> Pack:
    # The entry is about no record, so that those who read a case do not learn that it is audited.
    summary = phrase(_("Took an evidence pack: %(scope)s"), scope=scope)
    audit.record("evidence.take", summary, actor=actor, pack=name)
    file.documents &= selectors.documents(actor)
    members = _members(file, scope, actor, translation.get_language())
    return Pack(f"evidence-{name}.zip", zipped(members))


def _members(file: File, scope: str, actor: User, language: str | None) -> Iterator[Member]:
    facts = {"scope": scope, "actor": actor, "at": timezone.now(), "operator": settings.OPERATOR}
    with translation.override(language):
        note = render_to_string("oversight/evidence_readme.txt", facts | {"url": settings.SITE_URL})
    yield Member("README.txt", [note.encode()])
    for pk in file.documents.order_by("id").values_list("id", flat=True):
        document = documents.rendered(Document.objects.get(pk=pk))
        stem, _dot, suffix = document.filename.rpartition(".")
        name = f"documents/{pk}-{slugify(stem.replace('ł', 'l'))}.{slugify(suffix)}"
        yield Member(name, _content_of(document), document.sha256)
    yield from sheets(file)
    chains.extend(actor=actor)
    yield from proofs(file)


def _content_of(document: Document) -> Iterator[bytes]:
    """A lost file comes out empty, which fails the manifest and leaves the rest of use."""
    if document.file.storage.exists(document.file.name or ""):
        with document.file.open("rb") as stored:
            yield from stored.chunks()
