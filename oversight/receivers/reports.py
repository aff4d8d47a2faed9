from typing import Any

from django.dispatch import receiver

from core import signals
from core.models import Document, Notice, User
from oversight.models import Report
from oversight.services import register


@receiver(signals.role_told)
def enter_in_the_register(notice: Notice, document: Document | None, **kwargs: Any) -> None:
    if notice.role in Report.Recipient.values:
        register.enter_notice(notice, document)


@receiver(signals.document_downloaded)
def note_the_collection(document: Document, user: User, **kwargs: Any) -> None:
    if user.role in Report.Recipient.values:
        register.collect(document, actor=user)
