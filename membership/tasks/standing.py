from functools import partial

from django.utils import timezone
from django.utils.translation import gettext_noop

from core.actors import Process
from core.sweeps import for_each, sweep
from membership.models import Admission, RemedyCall, Resignation, Revocation, Suspension
from membership.services import (
    admission_dates,
    remedy_calls,
    resignations,
    revocations,
    suspension_ends,
)

CLOCK = Process(gettext_noop("standing deadlines"))


@sweep(every_seconds=30)
def expire_calls() -> None:
    due = RemedyCall.objects.filter(state=RemedyCall.State.RUNNING, remedy_by__lt=timezone.now())
    for_each(due, partial(remedy_calls.expire, actor=CLOCK))


@sweep(every_seconds=30)
def follow_suspensions() -> None:
    due = Suspension.objects.filter(signal_at__lte=timezone.now())
    for_each(due, partial(suspension_ends.follow_up, actor=CLOCK))


@sweep(every_seconds=30)
def follow_revocations() -> None:
    due = Revocation.objects.filter(signal_at__lte=timezone.now())
    for_each(due, partial(revocations.follow_up, actor=CLOCK))


@sweep(every_seconds=30)
def follow_admissions() -> None:
    due = Admission.objects.filter(signal_at__lte=timezone.now())
    for_each(due, partial(admission_dates.follow_up, actor=CLOCK))


@sweep(every_seconds=60)
def complete_resignations() -> None:
    waiting = Resignation.objects.filter(state__in=Resignation.OPEN)
    for_each(waiting, partial(resignations.follow_up, actor=CLOCK))
