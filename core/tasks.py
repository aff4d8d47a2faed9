from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from core.models import Document, IdempotencyKey
from core.services import documents, emails
from core.sweeps import for_each, sweep

# A sweep takes only so much, so that a backlog of one kind of work cannot starve the others.
_DOCUMENTS_AT_A_TIME = 5
_EMAILS_AT_A_TIME = 100
KEY_LIFETIME = timedelta(days=7)


@sweep(every_seconds=2)
def render_documents() -> None:
    # In random order: a document that cannot be rendered must not block the queue.
    # New ones go first, since somebody may be waiting for them behind a backlog.
    is_old = Q(created_at__lt=timezone.now() - timedelta(minutes=1))
    waiting = Document.objects.filter(sha256="").alias(is_old=is_old).order_by("is_old", "?")
    for_each(waiting[:_DOCUMENTS_AT_A_TIME], documents.rendered)


@sweep(every_seconds=2)
def send_emails() -> None:
    for _ in range(_EMAILS_AT_A_TIME):
        if not emails.send_next():
            break


@sweep(every_seconds=3600)
def forget_idempotency_keys() -> None:
    IdempotencyKey.objects.filter(created_at__lt=timezone.now() - KEY_LIFETIME).delete()
