from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from core import feed
from core.models import Document, IdempotencyKey
from core.services import documents, emails
from core.sweeps import for_each, sweep

# A sweep takes only so much, so that a backlog of one kind of work cannot starve the others.
_DOCUMENTS_AT_A_TIME = 5
_EMAILS_AT_A_TIME = 100
_FEED_BATCHES_AT_A_TIME = 10
_AWAITED_FOR = timedelta(hours=1)
KEY_LIFETIME = timedelta(days=7)


@sweep(every_seconds=2)
def render_documents() -> None:
    _render(Document.objects.filter(created_at__gt=timezone.now() - _AWAITED_FOR))


@sweep(every_seconds=30)
def render_backlog() -> None:
    """Slowly, since nobody waits for these: a download renders its own."""
    _render(Document.objects.all())


def _render(candidates: QuerySet[Document]) -> None:
    # In random order: a document that cannot be rendered must not block the queue.
    waiting = candidates.filter(sha256="").order_by("?")
    for_each(waiting[:_DOCUMENTS_AT_A_TIME], documents.rendered)


@sweep(every_seconds=2)
def send_emails() -> None:
    for _ in range(_EMAILS_AT_A_TIME):
        if not emails.send_next():
            break


@sweep(every_seconds=10)
def number_feed_events() -> None:
    """Or the first reader after a quiet spell would find a backlog between it and the present."""
    for _ in range(_FEED_BATCHES_AT_A_TIME):
        if not feed.number_new_events():
            break


@sweep(every_seconds=3600)
def forget_idempotency_keys() -> None:
    IdempotencyKey.objects.filter(created_at__lt=timezone.now() - KEY_LIFETIME).delete()
