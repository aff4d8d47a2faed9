from contextlib import suppress

from django.utils import timezone

from core.actors import Process
from core.errors import Conflict
from core.sweeps import for_each, sweep
from trading.models import Session
from trading.services import publication, settlement

AFTER_THE_CLOSE = Process("after the close")


@sweep(every_seconds=15)
def finish_sessions() -> None:
    closed = Session.objects.filter(state=Session.State.CLOSED).order_by("day")
    for_each(closed, _finish)


@sweep(every_seconds=5)
def resume_publication() -> None:
    for_each(Session.objects.filter(withheld_until__lt=timezone.now()), _publish)


def _finish(session: Session) -> None:
    if not session.revision:
        settlement.settle(session, actor=AFTER_THE_CLOSE)
    with suppress(Conflict):  # too early, or held by a case
        settlement.hand_over(session, actor=AFTER_THE_CLOSE)


def _publish(session: Session) -> None:
    with suppress(Conflict):
        publication.resume_publication(session, actor=AFTER_THE_CLOSE)
