"""The chair's check of a request, and the telephone log."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cancellations.grounds import Basis
from cancellations.models import Call, Case
from cancellations.rules import OBVIOUS_ERROR
from cancellations.selectors import scope
from cancellations.selectors.anonymity import masked
from cancellations.selectors.assessment import has_nothing_left, is_obvious
from cancellations.services import course, messages
from cancellations.services.follow_up import follow_up
from core import audit
from core.actors import require
from core.calendar import has_passed
from core.errors import Conflict, Refusal, require_reason
from core.models import Company, User
from core.roles import Role
from core.text import phrase, verbatim
from core.workflow import advance, lock
from instruments.selectors import reference_price
from trading.services import exchange

OPERATORS = frozenset({Role.CHAIR, Role.BOARD})


@transaction.atomic
def accept(case: Case, *, actor: User) -> Case:
    """Find the request correct. The instrument is announced, and the other parties are asked."""
    require(actor, Role.CHAIR)
    case = lock(case, "accept")
    assert case.instrument
    assert case.company
    if has_nothing_left(case):
        raise Conflict("already_cancelled", _("Another case has already cancelled these trades."))
    case.accepted_at = timezone.now()
    if OBVIOUS_ERROR.applies_to(case.venue):
        case.reference_price = reference_price(case.instrument, case.day)
        case.is_obvious = is_obvious(case, case.reference_price)
    if case.is_futures:
        course.place_marker(case, actor=actor)
    advance(case, "accept", actor=actor)
    title = _("a request to cancel a trade has been filed")
    messages.to_public(case, "requested", title)
    accepted = _("the cancellation request was found correct")
    messages.to_member(case, case.company, "accepted", accepted)
    messages.to_role(case, Role.BOARD, "accepted", accepted)
    if case.is_futures:
        _tell_regulator(case, accepted)
    return course.take_in_trades(case)


@transaction.atomic
def return_for_correction(case: Case, *, reason: str, actor: User) -> Case:
    """Tell the applicant what is wrong with the request. It may correct it while its time runs."""
    require(actor, Role.CHAIR)
    case = lock(case, "send_back")
    assert case.company
    assert case.file_by
    require_reason(reason, rule=Basis.CORRECTION.on(case.venue))
    case.faults = reason
    advance(case, "send_back", actor=actor, reason=reason)
    body = verbatim(masked(case, reason))
    if has_passed(case.file_by):
        title: StrOrPromise = _("the request is faulty, and the time to correct it has ended")
        messages.to_member(case, case.company, "returned", title, body)
    else:
        title = phrase(_("correct your request by %(time)s"), time=case.file_by)
        messages.to_member(case, case.company, "returned", title, body, step="correct")
    return follow_up(case)


@transaction.atomic
def confirm_error(case: Case, *, actor: User) -> Case:
    """Confirm the error behind a late request. Its trades leave the daily settlement price."""
    require(actor, Role.CHAIR)
    case = lock(case, "confirm_error")
    exchange.exclude_from_settlement(list(scope.named_in(case)), actor=actor)
    course.close(case, "confirm_error", actor=actor)
    body = _("They stand, since the request came too late (SZO §55).")
    messages.to_members(case, "excluded", _("the trades leave the settlement price"), body)
    return case


@transaction.atomic
def dismiss(case: Case, *, reason: str, actor: User) -> Case:
    """Find no error behind a late request. Its trades count like any others."""
    require(actor, Role.CHAIR)
    case = lock(case, "dismiss")
    require_reason(reason)
    case.reasons = reason
    course.close(case, "dismiss", actor=actor, reason=reason)
    body = verbatim(masked(case, reason))
    messages.to_members(case, "dismissed", _("the chair did not confirm the error"), body)
    return case


@transaction.atomic
def log_call(
    case: Case,
    *,
    company: Company,
    subject: str,
    person: str = "",
    note: str = "",
    at: datetime | None = None,
    actor: User,
) -> Call:
    """Record a telephone call with the applicant or a party, also after the case has ended."""
    require(actor, *OPERATORS)
    if company != case.company and not case.parties.filter(company=company).exists():
        raise Refusal("not_a_party", _("That member has no part in this case."), field="company")
    now = timezone.now()
    if at and not case.filed_at.replace(second=0, microsecond=0) <= at <= now:
        message = _("The call must lie between the start of the case and now.")
        raise Refusal("call_time", message, field="at")
    call = case.calls.create(
        company=company, subject=subject, person=person, note=note, at=at or now, logged_by=actor
    )
    summary = phrase(_("Logged a call: %(subject)s"), subject=Call.Subject(subject))
    audit.record("case.call", summary, actor=actor, about=case, company=company)
    return call


def _tell_regulator(case: Case, title: StrOrPromise) -> None:
    """RIF 2015 §49.8."""
    body = phrase(
        _("Applicant: %(member)s. Entered wrongly: %(errors)s. Its explanation: %(text)s"),
        member=case.company,
        errors=case.mistakes,
        text=case.explanation,
    )
    messages.to_role(case, Role.KNF, "accepted", title, body)
