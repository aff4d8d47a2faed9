from collections.abc import Iterable
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.models import Notice, User
from core.services import notices
from core.ui.cells import Link
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, prose


def _audience(notice: Notice) -> object:
    return _("Everyone") if notice.is_public else notice.company or notice.get_role_display()


class NoticeText(RecordPages):
    columns = [(_("Notice"), "title"), "created_at", (_("For"), _audience)]
    facts = ["created_at", (_("For"), _audience)]
    search_fields: ClassVar[Any] = ["titles", "bodies"]
    in_main_search = False

    def visible(self, user: selectors.Visitor) -> QuerySet[Notice]:
        return selectors.notices(user).select_related("company")

    def links(self, record: Notice, user: User) -> list[Link]:
        return [Link(_("Go to the matter"), record.link)] if record.link else []

    def sections(self, record: Notice, user: User) -> Iterable[Section]:
        if record.body:
            yield prose(_("Text"), record.body)


class NoticePages(NoticeText, PortalPages):
    name = "notice"
    title = _("Notices")
    empty = _("There are no notices.")
    is_public = True

    def list_view(self, request: HttpRequest) -> HttpResponse:
        if isinstance(request.user, User):
            notices.mark_read(actor=request.user)
        return super().list_view(request)
