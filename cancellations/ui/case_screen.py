"""The boxes of the live screen of a case, for the chair, the Board and the auditor."""

from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cancellations.models import Case
from cancellations.rules import fees_for
from cancellations.selectors import scope
from cancellations.selectors.assessment import Assessment, Verdict, is_obvious
from cancellations.selectors.cases import next_deadline
from cancellations.services.decisions import has_stalled
from core.models import User
from core.models.base import Tone
from core.money import round_to_grosz
from core.text import phrase, show
from core.ui.cells import Column
from core.ui.sections import Section, facts
from instruments.selectors import reference_prices
from trading.models import Trade

TRADES_AROUND = 3
MOST_TRADES_SHOWN = 100

_TONES: dict[str, Tone] = {
    Verdict.MAY_CANCEL: "good",
    Verdict.WAIT: "waiting",
    Verdict.MUST_REFUSE: "bad",
}
_RUNNING: dict[str, StrOrPromise] = {
    Case.State.FILED: _("Time left for a correction"),
    Case.State.RETURNED: _("Time left for a correction"),
    Case.State.ACCEPTED: _("Time left to answer"),
    Case.State.PROPOSED: _("Time left to decide"),
}


def verdict(case: Case, found: Assessment) -> Section:
    """Where the case stands. It names nobody, so the applicant is shown it too."""
    is_late = case.state in (Case.State.LATE, Case.State.EXCLUDED, Case.State.DISMISSED)
    is_awaited = case.state != Case.State.ACCEPTED or any(p.may_answer for p in found.parties)
    data = {
        "headline": _headline(case, found),
        "tone": _TONES[found.verdict] if case.is_undecided else case.tones.get(case.state, ""),
        "deadline": next_deadline(case) if is_awaited else None,
        "deadline_label": _RUNNING.get(case.state),
        "conditions": [] if is_late else found.conditions,
        "is_running": case.is_undecided,
        "suspended_until": case.suspended_until if case.is_suspending else None,
    }
    return Section("", "cancellations/sections/verdict.html", data)


def request(case: Case, user: User) -> Section:
    columns: list[Column] = [
        "company",
        "order",
        (_("As entered"), as_entered),
        (_("Entered at"), "entry__at"),
        (_("Entered wrongly"), "mistakes"),
        "filed_at",
        "corrected_at",
        "file_by",
        "explanation",
        *(["faults"] if user.is_staff else []),
    ]
    return facts(_("The request"), case, columns, user)


def as_entered(case: Case) -> StrOrPromise | None:
    if case.order is None or case.entry is None:
        return None
    return phrase(
        "%(side)s %(volume)s × %(instrument)s, %(price)s",
        side=case.order.get_side_display(),
        volume=case.entry.open_volume,
        instrument=case.instrument,
        price=f"{show(case.entry.price)} PLN" if case.entry.price else _("no limit"),
    )


def fees(case: Case, found: Assessment, user: User) -> Section:
    due = fees_for(case.venue, scope.value_of(found.trades), at=case.filed_at)
    columns: list[Column] = [(_("For the request (3.1.1)"), lambda case: due.request)]
    if case.is_undecided:
        columns.append((_("If the trades are cancelled (3.1.2)"), lambda case: due.granted))
    elif case.command_id:
        columns.append((_("For the cancellation (3.1.2)"), lambda case: due.granted))
    return facts(_("The applicant's fees, net, in PLN"), case, columns, user)


def tape(case: Case, found: Assessment) -> Section:
    """The case's trades among their neighbours, with each price's distance from the reference."""
    shown = found.trades[:MOST_TRADES_SHOWN]
    named = set(scope.named_in(case).values_list("id", flat=True))
    references = reference_prices({trade.instrument_id for trade in shown}, case.day)
    reference = references.get(case.instrument_id or 0)
    covered = {trade.pk for trade in shown}
    rows = [
        {
            "trade": trade,
            "is_covered": trade.pk in covered,
            "is_named": trade.pk in named,
            "distance": _distance(trade.price, references.get(trade.instrument_id)),
        }
        for trade in sorted([*shown, *_neighbours(case, shown)], key=lambda trade: trade.serial)
    ]
    data = {
        "rows": rows,
        "count": len(found.trades),
        "is_cut": len(found.trades) > len(shown),
        "volume": sum(trade.volume for trade in found.trades),
        "value": scope.value_of(found.trades),
        "reference": reference,
        "is_one_instrument": case.instrument_id is not None,
        "is_growing": case.is_futures and case.is_undecided and not case.accepted_at,
        "looks_obvious": case.state == Case.State.FILED and is_obvious(case, reference),
    }
    return Section(_("Trades and the prices around them"), "cancellations/sections/tape.html", data)


def _headline(case: Case, found: Assessment) -> StrOrPromise:
    if has_stalled(case):
        return _("The matching service could not cancel the trades. Staff must send it again.")
    if case.state == Case.State.LATE and case.is_futures:
        return _("Too late to cancel. If the chair confirms the error, its price will not count.")
    if not case.is_undecided:
        return capfirst(case.get_state_display()) or ""
    if found.verdict == Verdict.WAIT and case.state == Case.State.FILED:
        return _("The request waits for the chair's check.")
    if found.verdict == Verdict.WAIT and case.state == Case.State.RETURNED:
        return _("The request waits for the applicant's correction.")
    if found.verdict == Verdict.WAIT and found.obstacles[0].share:
        return _("The case waits for answers. The trades cannot be cancelled yet.")
    return found.verdict.label


def _neighbours(case: Case, shown: list[Trade]) -> list[Trade]:
    if not shown or case.instrument_id is None:
        return []
    others = Trade.objects.filter(instrument=case.instrument_id).exclude(
        pk__in=[t.pk for t in shown]
    )
    others = others.select_related("instrument", "buyer", "seller").order_by("serial")
    first, last = shown[0].serial, shown[-1].serial
    return [
        *others.filter(serial__lt=first).reverse()[:TRADES_AROUND],
        *others.filter(serial__range=(first, last))[:MOST_TRADES_SHOWN],
        *(others.filter(serial__gt=last)[:TRADES_AROUND] if len(shown) < MOST_TRADES_SHOWN else ()),
    ]


def _distance(price: Decimal, reference: Decimal | None) -> str:
    if not reference:
        return show(None)
    percent = round_to_grosz((price - reference) / reference * 100)
    return f"{'+' if percent > 0 else ''}{show(percent)}%"
