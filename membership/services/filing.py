"""The applicant's steps: filing, supplementing, answering and withdrawing."""

from datetime import datetime

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core import audit
from core.actors import Actor, require_company
from core.calendar import days_after, has_passed, warsaw_date
from core.errors import Conflict, Forbidden
from core.models import User
from core.numbering import next_number
from core.roles import Role
from core.services import documents, notices, resolutions
from core.text import phrase, verbatim
from core.workflow import advance, lock
from membership.dossier import questions
from membership.dossier.gaps import gaps
from membership.models import Application
from membership.rules.applications import ADMISSION_DECISION_DAYS, MEMBERSHIP_DECISION_DAYS
from membership.selectors import applications as selectors
from membership.services import screening
from membership.services.companies import check_no_namesake
from membership.services.drafts import refuse_gaps
from membership.services.validation import check_text
from membership.signals import application_filed


@transaction.atomic
def file(application: Application, *, actor: Actor) -> Application:
    """File a draft that lacks nothing. It gets its number, and the exchange's time starts."""
    application = _lock_with_company(application, "file", actor)
    if isinstance(actor, User) and not actor.email_confirmed_at:
        raise Forbidden("email_unconfirmed", _("Confirm your e-mail address first."))
    check_not_barred(application)
    _check_ready(application)
    application.filed_at = application.submitted_at = timezone.now()
    application.decide_by = decision_deadline(application, application.filed_at)
    application.number = "W/" + next_number("application")
    advance(application, "file", actor=actor)
    application_filed.send(Application, application=application, actor=actor)
    screening.screen(application.company)
    title = _("Application %(number)s of %(company)s is filed")
    tell_officers(application, "application.filed", title)
    tell_applicant(application, "application.filed", title)
    return application


@transaction.atomic
def supplement(application: Application, *, answer: str = "", actor: Actor) -> Application:
    """Hand a returned application back. The exchange's time starts anew."""
    application = _lock_with_company(application, "supplement", actor)
    _check_ready(application)
    application.submitted_at = timezone.now()
    application.decide_by = decision_deadline(application, application.submitted_at)
    application.requests.filter(answered_at=None).update(
        answer=answer, answered_at=application.submitted_at
    )
    advance(application, "supplement", actor=actor)
    screening.screen(application.company)
    title = _("Application %(number)s of %(company)s is supplemented")
    tell_officers(application, "application.supplemented", title)
    return application


@transaction.atomic
def answer(
    application: Application, *, answer: str, file: UploadedFile | None = None, actor: Actor
) -> Application:
    """Answer a request for more information."""
    require_company(actor, application.company, representative=True)
    application = lock(application)
    request = selectors.open_request(application)
    if request is None or request.stops_clock:
        raise Conflict("nothing_asked", _("No question is waiting for an answer."))
    request.answer, request.answered_at = check_text(answer, "answer"), timezone.now()
    if file:
        request.document = documents.attach(
            file,
            kind="application.answer",
            title=f"Dodatkowe informacje do wniosku {application.number}",
            about=application,
            roles=selectors.DECIDERS,
            company=application.company,
            actor=actor,
        )
    request.save()
    audit.record("application.answer", _("Answered the request"), actor=actor, about=application)
    title = _("%(company)s has answered the request on application %(number)s")
    tell_officers(application, "application.answered", title)
    return application


@transaction.atomic
def withdraw(application: Application, *, actor: Actor) -> Application:
    """Withdraw an application, or discard a draft, at any time before the decision."""
    require_company(actor, application.company, representative=True)
    application = lock(application, "withdraw")
    resolutions.discard_draft_about(application, actor=actor)
    advance(application, "withdraw", actor=actor)
    if application.filed_at:
        title = _("Application %(number)s of %(company)s is withdrawn")
        tell_officers(application, "application.withdrawn", title)
    return application


def check_not_barred(application: Application) -> None:
    refused = selectors.last_refusal(application)
    until = refused and selectors.barred_until(refused)
    if until and not has_passed(until):
        message = _("After the last refusal, a new application can be filed only after %(day)s.")
        rule = selectors.bar_months(application).basis(application.venue)
        raise Conflict("barred", phrase(message, day=warsaw_date(until)), rule=rule)


def check_standing(application: Application) -> None:
    """Załącznik 1 is for a company that is not a member, and Załącznik 2 for one that is."""
    is_member = questions.membership_behind(application) is not None
    if not application.is_for_membership and not is_member:
        raise Conflict("not_a_member", _("The company is no longer a member of this venue."))
    if application.is_for_membership:
        if is_member:
            raise Conflict("already_a_member", _("The company is already a member of this venue."))
        check_no_namesake(application.company)


def decision_deadline(application: Application, complete_at: datetime) -> datetime:
    days = MEMBERSHIP_DECISION_DAYS if application.is_for_membership else ADMISSION_DECISION_DAYS
    return days_after(complete_at, days.at(application.venue, application.filed_at))


def tell_applicant(
    application: Application, kind: str, title: StrOrPromise, words: str = ""
) -> None:
    notices.tell_company(
        application.company,
        kind,
        phrase(title, number=application.number, company=application.company),
        verbatim(words) if words else "",
        about=application,
        link=application.get_absolute_url(),
        data={"application": application.pk, "state": application.state},
    )


def _lock_with_company(application: Application, transition: str, actor: Actor) -> Application:
    require_company(actor, application.company, representative=True)
    application = lock(application, transition)
    # The company's data must not change between the check of the signed form and the commit.
    application.company = lock(application.company)
    return application


def _check_ready(application: Application) -> None:
    check_standing(application)
    refuse_gaps(gaps(application))


def tell_officers(application: Application, kind: str, title: StrOrPromise) -> None:
    title = phrase(title, number=application.number, company=application.company)
    notices.tell_role(Role.OFFICER, kind, title, about=application)
