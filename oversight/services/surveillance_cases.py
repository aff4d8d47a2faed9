"""From an alert to a case, and from a case to a dismissal or a report."""

from typing import Any

from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import require
from core.errors import Conflict, Refusal, require_text
from core.models import Document, User
from core.numbering import next_number
from core.roles import Role
from core.services import documents, notices
from core.text import phrase, show
from core.venues import Market
from core.workflow import advance, lock
from oversight.models import Alert, SurveillanceCase
from oversight.rules.surveillance import REPORTING_BASES
from oversight.selectors import surveillance
from oversight.selectors.surveillance import INVESTIGATORS

# A report lists the first of an alert's trades and orders. KNF's daily files hold them all.
MOST_ROWS = 100


@transaction.atomic
def open_case(
    alert: Alert, *, case: SurveillanceCase | None = None, actor: User
) -> SurveillanceCase:
    """Take the alert up in a new case, or in an open one on the same member and market."""
    require(actor, *INVESTIGATORS)
    alert = lock(alert)
    if alert.case_id:
        raise Conflict("alert_taken", _("This alert is already part of a case."))
    if case:
        case = lock(case, "extend")
        if not surveillance.cases_open_to(alert).filter(pk=case.pk).exists():
            message = _("That case concerns another member or another market.")
            raise Refusal("unrelated_case", message, field="case")
        advance(case, "extend", actor=actor, alert=alert.pk)
    else:
        case = SurveillanceCase.objects.create(
            number=f"NR/{next_number('surveillance')}",
            market=alert.instrument.market,
            member=alert.member,
        )
        opened = _("Opened a surveillance case")
        audit.record("surveillancecase.open", opened, actor=actor, about=case, alert=alert.pk)
    alert.case = case
    alert.save()
    summary = phrase(_("Took the alert up in case %(number)s"), number=case.number)
    audit.record("alert.take_up", summary, actor=actor, about=alert)
    return case


@transaction.atomic
def dismiss_alert(alert: Alert, *, reason: str, actor: User) -> SurveillanceCase:
    """Open a case and dismiss it in one step, for an alert with a plain explanation."""
    return dismiss(open_case(alert, actor=actor), reason=reason, actor=actor)


@transaction.atomic
def add_note(case: SurveillanceCase, *, text: str, actor: User) -> SurveillanceCase:
    """Record what the inquiry found. Notes stay inside the exchange."""
    require(actor, *INVESTIGATORS)
    case = lock(case, "note")
    note = case.notes.create(author=actor, text=require_text(text, "text"))
    advance(case, "note", actor=actor, note=note.pk)
    return case


@transaction.atomic
def dismiss(case: SurveillanceCase, *, reason: str, actor: User) -> SurveillanceCase:
    """Close the case as giving no ground for suspicion."""
    case = _closing(case, "dismiss", reason, actor)
    advance(case, "dismiss", actor=actor)
    return case


@transaction.atomic
def report(case: SurveillanceCase, *, reason: str, actor: User) -> SurveillanceCase:
    """Report the suspicion to KNF and, on power and gas, to URE. The member is not told."""
    case = _closing(case, "report", reason, actor)
    case.document = _issue_report(case, actor)
    advance(case, "report", actor=actor, authorities=case.authorities)
    template = _("Suspected market abuse: case %(number)s, %(market)s")
    title = phrase(template, number=case.number, market=Market(case.market))
    link = case.document.get_absolute_url()
    for role in case.authorities:
        notices.tell_role(
            role, "surveillance.reported", title, about=case, link=link, document=case.document
        )
    notices.tell_role(Role.BOARD, "surveillance.reported", title, about=case, link=link)
    return case


def _closing(case: SurveillanceCase, step: str, reason: str, actor: User) -> SurveillanceCase:
    require(actor, *INVESTIGATORS)
    case = lock(case, step)
    case.reason = require_text(reason, "reason")
    case.closed_at, case.closed_by = timezone.now(), actor
    return case


def _issue_report(case: SurveillanceCase, actor: User) -> Document:
    market = Market(case.market)
    alerts = list(surveillance.alerts(actor).filter(case=case).order_by("id"))
    members = dict.fromkeys(member for alert in alerts for member in alert.members)
    with translation.override("pl"):
        facts = {
            "authorities": [role.value for role in case.authorities],
            "basis": REPORTING_BASES[market.venue],
            "venue": market.venue.official_name,
            "market": show(market),
            "members": [
                {"name": each.name, "code": each.code, "lei": each.lei, "address": each.address}
                for each in members
            ],
            "reason": case.reason,
            "alerts": [_alert_facts(alert) for alert in alerts],
            "signatory": actor.full_name,
            "position": show(Role(actor.role)),
        }
    return documents.issue_pdf(
        kind="suspicion_report",
        title=f"Zgłoszenie podejrzenia nadużycia na rynku, sprawa {case.number}",
        template="documents/suspicion_report.html",
        facts=facts,
        about=case,
        roles={*INVESTIGATORS, *case.authorities},
    )


def _alert_facts(alert: Alert) -> dict[str, Any]:
    trades = [
        (
            t.number,
            t.concluded_at,
            t.buyer.code,
            t.seller.code,
            t.price,
            t.volume,
            t.get_state_display(),
        )
        for t in surveillance.trades_of(alert)[:MOST_ROWS]
    ]
    orders = [
        (o.order, o.side, o.price, o.volume, o.placed_at, o.pulled_at)
        for o in surveillance.pulled_orders_of(alert)[:MOST_ROWS]
    ]
    return {
        "pattern": alert.get_pattern_display(),
        "instrument": alert.instrument.code,
        "day": alert.day,
        "members": show(alert.members),
        "figures": [list(map(show, row)) for row in surveillance.figures_of(alert)],
        "trades": [list(map(show, row)) for row in trades],
        "orders": [list(map(show, row)) for row in orders],
        "left_out": len(alert.trade_ids) + len(alert.pulled_orders) - len(trades) - len(orders),
    }
