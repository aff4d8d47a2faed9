from datetime import timedelta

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
    waiting = Document.objects.filter(sha256="").order_by("?")[:_DOCUMENTS_AT_A_TIME]
    for_each(waiting, documents.rendered)


@sweep(every_seconds=2)
def send_emails() -> None:
    for _ in range(_EMAILS_AT_A_TIME):
        if not emails.send_next():
            break


@sweep(every_seconds=3600)
def forget_idempotency_keys() -> None:
    IdempotencyKey.objects.filter(created_at__lt=timezone.now() - KEY_LIFETIME).delete()
