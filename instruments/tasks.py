from django.utils import timezone
from django.utils.translation import gettext_noop

from core.actors import Process
from core.calendar import today
from core.sweeps import for_each, sweep
from instruments.models import Instrument, Suspension
from instruments.services import suspensions, trading_days


@sweep(every_seconds=5)
def end_due_suspensions() -> None:
    actor = Process(gettext_noop("end of a suspension"))
    due = Suspension.objects.filter(ended_at=None, until__lt=timezone.now())
    for_each(due, lambda suspension: suspensions.end_if_due(suspension, actor=actor))


@sweep(every_seconds=60)
def expire_series() -> None:
    actor = Process(gettext_noop("listing calendar"))
    due = Instrument.objects.live().filter(last_trading_day__lt=today())
    for_each(due, lambda instrument: trading_days.expire(instrument, actor=actor))
