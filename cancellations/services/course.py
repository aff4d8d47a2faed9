"""What the services of a case share: opening, taking in trades and parties, and closing."""

from collections import defaultdict
from typing import Any

from django.db import connection, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from cancellations.grounds import Ground
from cancellations.models import Case, CoveredTrade
from cancellations.rules import ANSWER_MINUTES
from cancellations.selectors import scope
from cancellations.services import messages
from core.actors import Actor, Process
from core.calendar import minutes_after
from core.models import Company
from core.numbering import next_number
from core.services import resolutions
from core.text import phrase
from core.workflow import advance, lock
from trading.engine.commands import Tick
from trading.models import Command, Trade
from trading.services import exchange, journal

# Takes the steps that follow from the rules alone, with nobody's choice in them.
PROCEDURE = Process(gettext_noop("cancellations"))


def take_turn(market: str) -> None:
    """Put in a row whatever weighs one of a market's cases against the others."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"cancellations.{market}"])


def new_number() -> str:
    return f"AN/{next_number('cancellation')}"


def context_of(case: Case) -> dict[str, int]:
    """Marks a journal entry as the case's."""
    return {"cancellation": case.pk}


def wait_for_matcher(case: Case) -> None:
    """Wait briefly for the case's journal entries. Call it only after the commit."""
    waiting = Command.objects.filter(market=case.market, state=Command.State.WAITING)
    journal.wait(
        list(waiting.filter(particulars__cancellation=case.pk).values_list("id", flat=True))
    )


def place_marker(case: Case, *, actor: Actor) -> None:
    """Orders sent before the announcement may still be waiting, and their trades belong too."""
    case.marker = journal.submit(case.market, Tick(), actor=actor, context=context_of(case))


@transaction.atomic
def take_in_trades(case: Case) -> Case:
    """Add the trades within an announced case's reach, and tell their parties. Repeatable."""
    case = lock(case)
    if not (case.is_undecided and case.accepted_at):
        return case
    added = scope.reach_of(case).exclude(coverings__case=case).values_list("id", flat=True)
    CoveredTrade.objects.bulk_create(CoveredTrade(case=case, trade_id=pk) for pk in added)
    told = {case.company_id, *case.parties.values_list("company", flat=True)}
    untold: dict[Company, list[Trade]] = defaultdict(list)
    for trade in scope.trades_in(case):
        for company in dict.fromkeys([trade.buyer, trade.seller]):
            if company.pk not in told:
                untold[company].append(trade)
    for company, trades in untold.items():
        _tell_party(case, company, trades)
    return case


def close(case: Case, transition: str, *, actor: Actor, **details: Any) -> None:
    """End a locked case, and with it any waiting draft and the suspension that it caused."""
    resolutions.discard_draft_about(case, actor=actor)
    if case.is_suspending and not (transition == "complete" and case.stops_trading):
        lift_suspension(case)
    case.closed_at = timezone.now()
    advance(case, transition, actor=actor, **details)


def halt_cause(case: Case) -> str:
    return f"cancellation:{case.pk}"


def lift_suspension(case: Case, *, actor: Actor = PROCEDURE) -> None:
    exchange.resume(case.target, halt_cause(case), actor=actor, context=context_of(case))
    case.suspended_until = None
    messages.to_public(case, "resumed", _("the suspension of trading has ended"))


def _tell_party(case: Case, company: Company, trades: list[Trade]) -> None:
    now = timezone.now()
    numbers = messages.listing([trade.number for trade in trades])
    ids = [trade.pk for trade in trades]
    if not case.is_request:
        case.parties.create(company=company, told_at=now)
        body = phrase(
            _("Your trades: %(numbers)s. Ground: %(ground)s. No answer is needed."),
            numbers=numbers,
            ground=Ground(case.ground),
        )
        title: StrOrPromise = _("the exchange may cancel your trades")
        messages.to_member(case, company, "proposed", title, body, trades=ids)
        return
    answer_by = minutes_after(now, ANSWER_MINUTES.at(case.venue, case.filed_at))
    case.answer_by = max(answer_by, case.answer_by or answer_by)
    case.save(update_fields=["answer_by"])
    case.parties.create(company=company, told_at=now, answer_by=case.answer_by)
    body = phrase(
        _(
            "A request was filed that may cancel your trades: %(numbers)s. Your supervising "
            "broker should answer on Załącznik 4 by %(time)s. %(effect)s"
        ),
        numbers=numbers,
        time=case.answer_by,
        effect=effect_of_silence(case),
    )
    title = phrase(_("answer a cancellation request by %(time)s"), time=case.answer_by)
    messages.to_member(
        case, company, "asked", title, body, step="answer", trades=ids, answer_by=case.answer_by
    )


def effect_of_silence(case: Case) -> StrOrPromise:
    if case.is_obvious:
        return _("The error counts as obvious, so the Board may cancel without your consent.")
    return _("Silence counts as a refusal.")
