"""Registers that are only read: the audit trail, documents and notices."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.models import AuditEntry, Document, Notice, User
from core.roles import EVERYONE, Role
from core.services import notices
from core.ui.admin import RecordAdmin
from core.ui.audit_details import detail_columns
from core.ui.cells import Link
from core.ui.navigation import Group
from core.ui.sections import Section, as_stored, facts
from core.views.notices import NoticeText


@admin.register(AuditEntry)
class AuditEntryAdmin(RecordAdmin):
    roles = selectors.AUDIT_READERS
    menu = (Group.DECISIONS, "history", 40)
    sortable_by = ()
    columns = [
        "at",
        (_("Who"), "who"),
        (_("Step"), "summary"),
        (_("Record"), "about_name"),
        "company",
    ]
    facts = [
        *columns[:3],
        (_("Record"), lambda entry: entry.about or entry.about_name),
        "company",
    ]
    search_fields = ["actor", "about_names", "company__name", "action"]
    list_filter = ["at"]

    def visible(self, user: User) -> QuerySet[AuditEntry]:
        return selectors.audit_trail(user)

    def sections(self, record: AuditEntry, user: User) -> Iterable[Section]:
        details = facts(_("Details"), record, detail_columns(record), user)
        if details.data["rows"]:
            yield details
        note = _("The entry as the API gives it.")
        yield as_stored(note, actor=record.actor, action=record.action, details=record.details)


@admin.register(Document)
class DocumentAdmin(RecordAdmin):
    roles = EVERYONE - {Role.MEMBER, Role.ADMINISTRATOR}
    menu = (Group.DECISIONS, "folder", 30)
    sortable_by = ()
    columns = ["title", "company", "created_at", (_("File"), lambda file: _download(file))]
    facts = ["title", "company", "created_at", "is_public", "filename", "size", "sha256"]
    search_fields = ["title", "company__name", "sha256"]

    def visible(self, user: User) -> QuerySet[Document]:
        return selectors.documents(user).select_related("company").defer("facts")

    def links(self, record: Document, user: User) -> list[Link]:
        return [_download(record)]


def _download(document: Document) -> Link:
    return Link(_("Download"), document.get_absolute_url())


@admin.register(Notice)
class NoticeAdmin(NoticeText, RecordAdmin):
    roles = EVERYONE - {Role.MEMBER}
    menu = (Group.DECISIONS, "notifications", 20)
    sortable_by = ()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if isinstance(request.user, User):
            notices.mark_read(actor=request.user)
        return super().changelist_view(request, extra_context)
