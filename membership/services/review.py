"""The officer's steps: the checklist, requests to the applicant, and the watch on the clock."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import has_passed
from core.errors import Conflict, Refusal
from core.roles import Role
from core.services import notices, resolutions
from core.text import phrase
from core.workflow import advance, lock
from membership.dossier.checklist import checklist, unverified
from membership.models import Application
from membership.selectors.applications import open_request
from membership.services.filing import tell_applicant
from membership.services.validation import check_text

State = Application.State
ON_THE_CLOCK = (State.FILED, State.COMPLETE)
OPEN_TO_QUESTIONS = (*ON_THE_CLOCK, State.GRANTED)


@transaction.atomic
def verify(application: Application, *, items: Collection[str], actor: Actor) -> Application:
    """Save which items of the checklist are verified. With all of them, it is complete."""
    require(actor, Role.OFFICER)
    application = lock(application, "find_complete")
    if not set(items) <= checklist(application).keys():
        raise Refusal("unknown_item", _("The checklist has no such item."), field="items")
    application.verified = sorted(set(items))
    if unverified(application):
        application.save()
        summary = _("Saved the checklist")
        audit.record("application.verify", summary, actor=actor, about=application, items=[*items])
        return application
    advance(application, "find_complete", actor=actor, items=application.verified)
    title = _("Application %(number)s of %(company)s is complete")
    tell_applicant(application, "application.complete", title)
    return application


@transaction.atomic
def send_back(application: Application, *, reason: str, actor: Actor) -> Application:
    """Return an incomplete application to be supplemented. The clock stops."""
    require(actor, Role.OFFICER)
    application = lock(application, "send_back")
    question = check_text(reason, "reason")
    if waiting := open_request(application):
        waiting.question, waiting.stops_clock = f"{waiting.question}\n\n{question}", True
        waiting.save()
    else:
        application.requests.create(question=question, stops_clock=True)
    resolutions.discard_draft_about(application, actor=actor)
    # The applicant may change anything, so everything is verified again.
    application.verified, application.decide_by, application.reminded_at = [], None, None
    advance(application, "send_back", actor=actor, reason=reason)
    title = _("Application %(number)s of %(company)s needs a supplement")
    tell_applicant(application, "application.returned", title, question)
    return application


@transaction.atomic
def ask(application: Application, *, question: str, actor: Actor) -> Application:
    """Ask for information beyond the form, also after the grant. The clock runs on."""
    require(actor, Role.OFFICER, Role.BOARD)
    application = lock(application)
    if application.state not in OPEN_TO_QUESTIONS:
        message = _("This can no longer be done. The state is now: %(state)s.")
        raise Conflict("wrong_state", phrase(message, state=application.get_state_display()))
    if open_request(application):
        raise Conflict("request_open", _("An earlier request still waits for its answer."))
    application.requests.create(question=check_text(question, "question"))
    summary = _("Asked for more information")
    audit.record("application.ask", summary, actor=actor, about=application, reason=question)
    title = _("The exchange asks for more information on application %(number)s")
    tell_applicant(application, "application.question", title, question)
    return application


def is_overdue(application: Application) -> bool:
    deadline = application.decide_by
    return application.state in ON_THE_CLOCK and deadline is not None and has_passed(deadline)


@transaction.atomic
def remind_if_overdue(application: Application, *, actor: Actor) -> None:
    """Silence decides nothing: the Board and the officers are told, once."""
    require(actor)
    application = lock(application)
    if application.reminded_at or not is_overdue(application):
        return
    application.reminded_at = timezone.now()
    application.save()
    title = phrase(
        _("The time to decide application %(number)s has passed"), number=application.number
    )
    audit.record("application.overdue", title, actor=actor, about=application)
    for role in (Role.OFFICER, Role.BOARD):
        notices.tell_role(role, "application.overdue", title, about=application)
