"""The outbox: an e-mail is a row until a worker has handed it to the mail server."""

from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django_stubs_ext import StrOrPromise

from core.models import Document, Email
from core.services.documents import content_of

_LONGEST_WAIT_SECONDS = 3600


def queue(
    to: str,
    subject: StrOrPromise,
    body: StrOrPromise,
    *,
    language: str = "pl",
    link: str = "",
    attachments: Iterable[Document] = (),
) -> Email:
    """`link` is a path on this site."""
    with translation.override(language):
        context = {
            "body": str(body),
            "link": link and settings.SITE_URL + link,
            "operator": settings.OPERATOR,
        }
        email = Email.objects.create(
            to=to,
            subject=" ".join(str(subject).split())[:500],
            body=render_to_string("core/email.txt", context),
        )
    email.attachments.add(*attachments)
    return email


def send_next() -> bool:
    """Send one message that is due, if there is any. A failure is tried again later."""
    with transaction.atomic():
        due = Email.objects.filter(sent_at=None, next_attempt_at__lte=timezone.now())
        email = due.select_for_update(skip_locked=True).order_by("next_attempt_at").first()
        if email is None:
            return False
        email.attempts += 1
        try:
            _message(email).send()
        except Exception as error:
            wait = min(5 * 2**email.attempts, _LONGEST_WAIT_SECONDS)
            email.next_attempt_at = timezone.now() + timedelta(seconds=wait)
            email.last_error = repr(error)
        else:
            email.sent_at = timezone.now()
        email.save()
    return True


def _message(email: Email) -> EmailMessage:
    message = EmailMessage(email.subject, email.body, to=[email.to])
    for document in email.attachments.all():
        message.attach(document.filename, content_of(document), document.media_type)
    return message
