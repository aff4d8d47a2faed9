from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from core import signals
from core.models import Document, Notice, User
from oversight.models import Report
from oversight.services import register, session_reports
from trading.models import Command
from trading.signals import session_closed


@receiver(signals.role_told)
def enter_in_the_register(notice: Notice, document: Document | None, **kwargs: Any) -> None:
    if notice.role in Report.Recipient.values:
        register.enter_notice(notice, document)


@receiver(signals.document_downloaded)
def note_the_collection(document: Document, user: User, **kwargs: Any) -> None:
    if user.role in Report.Recipient.values:
        register.collect(document, actor=user)


@receiver(session_closed)
def end_the_reporting_period(command: Command, day: date, **kwargs: Any) -> None:
    session_reports.end_period(command.market, day, command.effective_at or timezone.now())
