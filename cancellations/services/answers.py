"""Załącznik 4: the other parties consent or refuse, within their time."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import Basis
from cancellations.models import Case, Filing, Party
from cancellations.selectors import scope
from cancellations.services import filings, messages
from cancellations.services.filings import Paper
from cancellations.services.follow_up import follow_up
from core import audit
from core.actors import require
from core.calendar import has_passed
from core.errors import Conflict, Forbidden, Refusal, require_reason
from core.models import User
from core.roles import Role
from core.text import phrase
from core.workflow import expect, lock

LONGEST_EXTENSION_MINUTES = 240


@transaction.atomic
def answer(
    case: Case, *, consent: bool, reason: str = "", paper: Paper | None = None, actor: User
) -> Case:
    """Answer on Załącznik 4. A refusal needs a reason, and an answer cannot be changed."""
    company = (paper.signed_by if paper else actor).company
    if company is None:
        raise Forbidden
    receipt = filings.receive(company, case.venue, paper=paper, actor=actor)
    case = lock(case)
    party = case.parties.filter(company=company).first()
    if party is None or party.answer_by is None:
        raise Forbidden("not_asked", _("This member is not asked to answer in this case."))
    if party.consent is not None:
        if (party.consent, party.reason) == (consent, reason):
            return case
        raise Conflict("already_answered", _("The member has already answered."))
    expect(case, "grant")
    receipt.must_follow(party.told_at)
    if has_passed(party.answer_by, at=receipt.at):
        message = phrase(_("The time to answer ended at %(time)s."), time=party.answer_by)
        raise Conflict("too_late", message, rule=Basis.ANSWER.on(case.venue))
    if not consent:
        require_reason(reason, rule=Basis.REASON.on(case.venue))
    party.consent, party.reason, party.answered_at = consent, reason, receipt.at
    party.save()
    numbers = [trade.number for trade in scope.own_trades(case, company)]
    filing = filings.keep(
        case, Filing.Kind.ANSWER, receipt, consent=consent, reason=reason, trades=numbers
    )
    summary = _("Consented to the cancellation") if consent else _("Refused to consent")
    audit.record("case.answer", summary, actor=actor, about=case, company=company, reason=reason)
    title = _("your answer was received")
    messages.to_member(case, company, "answered", title, summary, attachments=[filing.form])
    return follow_up(case)


@transaction.atomic
def extend(case: Case, *, minutes: int, reason: str, actor: User) -> Case:
    """Give more time to those who have not answered. Time that has run out cannot be revived."""
    require(actor, Role.BOARD)
    case = lock(case, "grant")
    rule = Basis.EXTENSION.on(case.venue)
    if not 1 <= minutes <= LONGEST_EXTENSION_MINUTES:
        message = phrase(_("Give from 1 to %(most)s minutes."), most=LONGEST_EXTENSION_MINUTES)
        raise Refusal("invalid_minutes", message, field="minutes")
    require_reason(reason, rule=rule)
    waiting = list(still_to_answer(case).select_related("company"))
    if not waiting or case.answer_by is None:
        raise Conflict("nobody_waits", _("Nobody's time to answer is running."), rule=rule)
    case.answer_by += timedelta(minutes=minutes)
    case.save(update_fields=["answer_by"])
    case.parties.filter(pk__in=[party.pk for party in waiting]).update(answer_by=case.answer_by)
    summary = phrase(_("Extended the time to answer until %(time)s"), time=case.answer_by)
    audit.record("case.extend", summary, actor=actor, about=case, reason=reason)
    title = phrase(_("the time to answer now ends at %(time)s"), time=case.answer_by)
    for party in waiting:
        messages.to_member(
            case, party.company, "extended", title, step="answer", answer_by=case.answer_by
        )
    if case.company:
        messages.to_member(case, case.company, "extended", title, answer_by=case.answer_by)
    return case


def still_to_answer(case: Case) -> QuerySet[Party]:
    return case.parties.filter(consent=None, answer_by__gte=timezone.now())
