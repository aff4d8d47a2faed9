from contextlib import suppress
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.errors import Conflict
from core.models import Document, Resolution, User
from core.roles import Role
from core.services import documents, resolutions
from core.ui.portal import PortalPages


def send_file(document: Document, visitor: selectors.Visitor) -> FileResponse:
    """The one way out for a stored file, which the caller took from `selectors.documents`."""
    document = documents.rendered(document)
    subject = document.about
    if (
        isinstance(subject, Resolution)
        and isinstance(visitor, User)
        and visitor.company_id
        and visitor.company_id == subject.company_id
    ):
        with suppress(Conflict):
            resolutions.record_delivery(subject, actor=visitor)
    return FileResponse(
        document.file.open("rb"),
        as_attachment=True,
        filename=document.filename,
        content_type=document.media_type,
        headers={"Cache-Control": "private, no-store"},
    )


@login_not_required
def document_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    if document := selectors.documents(request.user).filter(pk=pk).first():
        return send_file(document, request.user)
    if not request.user.is_authenticated:
        return redirect_to_login(request.path)
    raise Http404


class DocumentPages(PortalPages):
    name = "document"
    title = _("Documents")
    empty = _("Your forms, resolutions, confirmations and invoices will be kept here.")
    roles = {Role.MEMBER}
    columns = ["title", "created_at", "sha256"]
    search_fields = ["title"]

    def visible(self, user: User) -> QuerySet[Document]:
        return selectors.documents(user).filter(company=user.company_id).defer("facts")

    def record_url(self, record: Any) -> str:
        return record.get_absolute_url()
