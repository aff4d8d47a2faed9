from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cancellations.models import Case
from cancellations.services import decisions
from cancellations.services.course import PROCEDURE
from cancellations.services.follow_up import follow_up
from core.text import phrase
from trading import signals
from trading.models import Command


@receiver(signals.trades_cancelled)
def complete_case(command: Command, **kwargs: Any) -> None:
    if case := Case.objects.filter(command=command).first():
        decisions.complete(case, actor=PROCEDURE)


@receiver(signals.command_finished)
def follow_up_cases(command: Command, **kwargs: Any) -> None:
    if "cancellation" not in command.particulars:
        return
    # The market must not wait for a person's transaction. The sweep takes a case that is skipped.
    undecided = Case.objects.undecided().filter(market=command.market).order_by("id")
    for case in undecided.select_for_update(no_key=True, skip_locked=True):
        follow_up(case)


@receiver(signals.asking_holds)
def open_cases(market: str, day: date, **kwargs: Any) -> list[StrOrPromise]:
    cases = Case.objects.open().filter(market=market, day=day).order_by("id")
    return [phrase(_("Cancellation %(number)s"), number=case.number) for case in cases]
