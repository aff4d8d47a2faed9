"""Receiving Załącznik 3 and 4: from the supervising broker online, or on paper through staff."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.selectors import is_supervising_broker
from cancellations.grounds import Basis
from cancellations.models import Case, Filing
from cancellations.selectors.cases import READERS
from core.actors import require, require_company
from core.errors import Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import documents
from core.text import phrase
from core.venues import Venue

PAPER_CHANNELS = [(each.value, each.label) for each in (Filing.Channel.FAX, Filing.Channel.EMAIL)]
PAPER_FIELDS = ("signed_by", "channel", "received_at", "scan")
_TITLES = {
    Filing.Kind.REQUEST: "Załącznik 3: wniosek o anulowanie",
    Filing.Kind.CORRECTION: "Załącznik 3: poprawiony wniosek o anulowanie",
    Filing.Kind.WITHDRAWAL: "Załącznik 3: wycofanie wniosku o anulowanie",
    Filing.Kind.ANSWER: "Załącznik 4: oświadczenie woli",
}


@dataclass(frozen=True)
class Paper:
    """A form that came by fax or e-mail. Its time of receipt counts, not that of recording."""

    channel: str
    received_at: datetime
    signed_by: User
    scan: UploadedFile


@dataclass(frozen=True)
class Receipt:
    company: Company
    at: datetime
    signed_by: User
    recorded_by: User
    paper: Paper | None

    def must_follow(self, event: datetime) -> None:
        # A fax machine stamps whole minutes.
        if self.paper and self.at < event.replace(second=0, microsecond=0):
            message = phrase(_("The form cannot have come before %(time)s."), time=event)
            raise Refusal("receipt_time", message, field="received_at")


def receive(company: Company, venue: str, *, paper: Paper | None, actor: User) -> Receipt:
    """Check who files, and stamp the time before any lock is waited for."""
    now = timezone.now()
    rule = Basis.APPLICANT.on(venue)
    if paper is None:
        require_company(actor, company)
        if not is_supervising_broker(actor, company, venue):
            message = _("Only the member's supervising broker on this venue can sign this form.")
            raise Forbidden("not_supervising_broker", message, rule=rule)
        return Receipt(company, now, actor, actor, None)
    require(actor, Role.CHAIR)
    if not is_supervising_broker(paper.signed_by, company, venue):
        message = _("The form must be signed by that member's supervising broker on this venue.")
        raise Refusal("not_supervising_broker", message, rule=rule, field="signed_by")
    if paper.received_at > now:
        message = _("The time of receipt cannot be in the future.")
        raise Refusal("receipt_time", message, field="received_at")
    return Receipt(company, paper.received_at, paper.signed_by, actor, paper)


def keep(case: Case, kind: Filing.Kind, receipt: Receipt, **facts: Any) -> Filing:
    """Store the form as a PDF, with its scan. Of the members, only its author may read them."""
    title = f"{_TITLES[kind]}, sprawa {case.number}"
    channel, scan = Filing.Channel.ONLINE.value, None
    if receipt.paper:
        channel = receipt.paper.channel
        scan = documents.attach(
            receipt.paper.scan,
            kind="cancellation.scan",
            title=f"{title} (skan)",
            about=case,
            roles=READERS,
            company=receipt.company,
            actor=receipt.recorded_by,
            field="scan",
        )
    is_answer = kind == Filing.Kind.ANSWER
    heading = {
        "kind": kind,
        "case": case.number,
        "venue": Venue(case.venue).official_name,
        "member": receipt.company.name,
        "broker": receipt.signed_by.full_name,
        "instrument": str(case.instrument),
        "received_at": receipt.at,
        "channel": Filing.Channel(channel).label,
        "scan_sha256": scan and scan.sha256,
    }
    form = documents.issue_pdf(
        kind="cancellation.answer" if is_answer else "cancellation.request",
        title=title,
        template=f"cancellations/documents/{'answer' if is_answer else 'request'}.html",
        facts=heading | facts,
        about=case,
        roles=READERS,
        company=receipt.company,
    )
    return case.filings.create(
        company=receipt.company,
        kind=kind,
        channel=channel,
        received_at=receipt.at,
        signed_by=receipt.signed_by,
        recorded_by=receipt.recorded_by,
        form=form,
        scan=scan,
    )
