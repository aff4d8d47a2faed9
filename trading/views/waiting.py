"""For steps whose service puts commands in the journal."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.text import phrase
from core.ui.steps import DONE
from trading.models import Command, Order
from trading.models.journal import ORDER_KINDS
from trading.refusals import raise_refusal
from trading.services import journal

Outcome = Order | list[Command]


def waited(service: Callable[..., Command | list[Command]]) -> Callable[..., Outcome]:
    """The service, followed by the wait for the matcher. Give its step `done=report`."""

    @wraps(service)
    def run(*args: Any, **kwargs: Any) -> Outcome:
        sent = service(*args, **kwargs)
        entries = journal.wait([each.pk for each in (sent if isinstance(sent, list) else [sent])])
        raise_refusal(entries)
        if entries[0].kind in ORDER_KINDS and not entries[0].is_waiting:
            return Order.objects.get(pk=entries[0].order_id or 0)
        return entries

    return run


def report(outcome: Outcome) -> StrOrPromise:
    if isinstance(outcome, Order):
        traded = _("Order %(number)s: %(state)s. Contracts traded: %(filled)s.")
        return phrase(
            traded if outcome.filled_volume else _("Order %(number)s: %(state)s."),
            number=outcome.pk,
            state=outcome.get_state_display(),
            filled=outcome.filled_volume,
        )
    if any(entry.is_waiting for entry in outcome):
        return _("The request is recorded and waits for its turn. Do not send it again.")
    if all("orders" in entry.result for entry in outcome):
        count = sum(entry.result["orders"] for entry in outcome)
        return phrase(_("Orders taken off the market: %(count)s."), count=count)
    return DONE
