"""Sending invoices to KSeF. No transaction stays open while KSeF is asked."""

import logging
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.errors import Conflict
from core.roles import Role
from core.services import documents, notices
from core.text import phrase, verbatim
from core.workflow import advance, lock
from fees.ksef import gateway
from fees.ksef.gateway import Answer, Outcome
from fees.models import Invoice, KsefSubmission
from fees.services import papers
from fees.services.ledger import open_ledger

logger = logging.getLogger(__name__)

AT_A_TIME = 20
# How long other workers leave a claimed submission alone.
LEASE = timedelta(minutes=10)
ASK_AGAIN_SECONDS = 5
LONGEST_WAIT_SECONDS = 3600


@transaction.atomic
def send_to_ksef(invoice: Invoice, *, actor: Actor) -> Invoice:
    """Queue an invoice that was issued while sending was off, or that KSeF rejected."""
    open_ledger(actor)
    if not gateway.is_configured():
        raise Conflict("ksef_off", _("Sending to KSeF is not configured."))
    if invoice.xml_id is None:
        raise Conflict("not_an_invoice", _("A debit note does not go to KSeF."))
    submission, is_new = KsefSubmission.objects.get_or_create(invoice=invoice)
    if not is_new:
        submission = lock(submission)
        if submission.state != KsefSubmission.State.REJECTED:
            raise Conflict("already_sent", _("The invoice is in KSeF, or on its way there."))
        submission.next_attempt_at = timezone.now()
        advance(submission, "requeue", actor=actor)
    audit.record("invoice.send", _("Queued the invoice for KSeF"), actor=actor, about=invoice)
    return invoice


def exchange_due(*, actor: Actor) -> None:
    """Send what waits, and ask about what was sent. A failure is tried again later."""
    require(actor, Role.FINANCE)
    due = _claim() if gateway.is_configured() else []
    if not due:
        return
    try:
        with gateway.connect() as ksef:
            while due:
                _take_next_step(ksef, due[0], actor)
                due.pop(0)
    except Exception as error:
        logger.warning("KSeF: %s", error)
        # Those not reached go first next time, so one bad invoice cannot starve them.
        for place, submission in enumerate(due):
            _postpone(submission, error, extra_seconds=place == 0)


@transaction.atomic
def _claim() -> list[KsefSubmission]:
    now = timezone.now()
    due = KsefSubmission.objects.filter(
        state__in=KsefSubmission.UNDER_WAY, next_attempt_at__lte=now
    )
    claimed = list(
        due.select_for_update(skip_locked=True).order_by("next_attempt_at", "id")[:AT_A_TIME]
    )
    due.filter(pk__in=[each.pk for each in claimed]).update(next_attempt_at=now + LEASE)
    return claimed


def _take_next_step(ksef: gateway.Connection, submission: KsefSubmission, actor: Actor) -> None:
    assert submission.invoice.xml
    xml = documents.content_of(submission.invoice.xml)
    if submission.state == KsefSubmission.State.WAITING:
        references = ksef.send(xml)
        with transaction.atomic():
            submission = lock(submission, "send")
            submission.session_reference, submission.invoice_reference = references
            advance(submission, "send", actor=actor)
    answer = ksef.ask(submission.session_reference, submission.invoice_reference, xml)
    _record(submission, answer, actor)


@transaction.atomic
def _record(submission: KsefSubmission, answer: Answer, actor: Actor) -> None:
    submission = lock(submission, "accept")
    invoice = submission.invoice
    submission.last_error = answer.message
    match answer.outcome:
        case Outcome.PROCESSING:
            submission.next_attempt_at = timezone.now() + timedelta(seconds=ASK_AGAIN_SECONDS)
            submission.save()
        case Outcome.TRY_AGAIN:
            _back_off(submission)
            advance(submission, "requeue", actor=actor, reason=answer.message)
        case Outcome.REJECTED:
            advance(submission, "reject", actor=actor, reason=answer.message)
            title = phrase(_("KSeF rejected the invoice %(number)s"), number=invoice.number)
            body = verbatim(answer.message)
            notices.tell_role(Role.FINANCE, "ksef.rejected", title, body, about=invoice)
        case Outcome.ACCEPTED:
            submission.ksef_number = answer.ksef_number
            submission.receipt = papers.store_receipt(invoice, answer.receipt)
            submission.pdf = papers.issue_pdf(
                invoice, list(invoice.lines.all()), answer.ksef_number
            )
            advance(submission, "accept", actor=actor, ksef_number=answer.ksef_number)
            papers.deliver(invoice)


@transaction.atomic
def _postpone(submission: KsefSubmission, error: Exception, *, extra_seconds: int) -> None:
    submission = lock(submission)
    if submission.state in KsefSubmission.UNDER_WAY:
        submission.last_error = str(error)[:1000]
        _back_off(submission, at_least=getattr(error, "retry_after", None) or 0)
        submission.next_attempt_at += timedelta(seconds=extra_seconds)
        submission.save()


def _back_off(submission: KsefSubmission, *, at_least: int = 0) -> None:
    submission.failures += 1
    wait = max(min(15 * 2**submission.failures, LONGEST_WAIT_SECONDS), at_least)
    submission.next_attempt_at = timezone.now() + timedelta(seconds=wait)
