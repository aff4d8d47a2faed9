"""The register, scoped to who asks: an authority sees only what is owed to it."""

from django.db.models import QuerySet

from core.models import Document, User
from core.roles import Role
from oversight.models import Report

RECIPIENTS = frozenset(map(Role, Report.Recipient.values))
OVERSEERS = frozenset({Role.CHAIR, Role.BOARD, Role.AUDITOR})
READERS = RECIPIENTS | OVERSEERS


def reports(user: User) -> QuerySet[Report]:
    found = Report.objects.select_related("document", "collected_by").defer("document__facts")
    return found if user.role in OVERSEERS else found.filter(recipient=user.role)


def readable_file(report: Report, user: User) -> Document | None:
    """The exchange's own people see that a file with personal data exists, but not into it."""
    is_closed = report.document.is_encrypted and user.role != report.recipient
    return None if is_closed else report.document


def post_trade_files() -> QuerySet[Document]:
    return Document.objects.filter(kind=Report.Kind.POST_TRADE, is_public=True).defer("facts")
