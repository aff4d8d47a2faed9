from django.utils import timezone
from django.utils.translation import gettext_noop

from core.actors import Process
from core.sweeps import for_each, sweep
from membership.models import Application
from membership.services import review


@sweep(every_seconds=60)
def remind_of_overdue_applications() -> None:
    actor = Process(gettext_noop("watch on deadlines"))
    due = Application.objects.filter(
        state__in=review.ON_THE_CLOCK, decide_by__lt=timezone.now(), reminded_at=None
    )
    for_each(due, lambda application: review.remind_if_overdue(application, actor=actor))
