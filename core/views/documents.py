from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from core import selectors, signals
from core.errors import Conflict
from core.models import Document, Resolution, User
from core.roles import Role
from core.services import documents, resolutions
from core.ui.portal import PortalPages

PRIVATE = {"Cache-Control": "private, no-store"}


def send_file(document: Document, visitor: selectors.Visitor) -> StreamingHttpResponse:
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
    if document.is_encrypted:
        assert isinstance(visitor, User)
        content = documents.decrypted(document, actor=visitor)
        response = send_chunks(content, document.filename, document.media_type)
    else:
        response = FileResponse(
            document.file.open("rb"),
            as_attachment=True,
            filename=document.filename,
            content_type=document.media_type,
            headers=PRIVATE,
        )
    if isinstance(visitor, User):
        signals.document_downloaded.send(Document, document=document, user=visitor)
    return response


def send_chunks(chunks: Iterable[bytes], filename: str, media_type: str) -> StreamingHttpResponse:
    disposition = {"Content-Disposition": content_disposition_header(True, filename)}
    return StreamingHttpResponse(chunks, content_type=media_type, headers=PRIVATE | disposition)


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
