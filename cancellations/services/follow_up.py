"""What follows from time and from other cases. It prepares, but never decides."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cancellations.models import Case
from cancellations.papers import wording
from cancellations.selectors.assessment import Verdict, assess, has_nothing_left
from cancellations.services import course, messages
from cancellations.services.course import PROCEDURE
from cancellations.services.decisions import REFUSAL
from core.roles import Role
from core.services import resolutions


@transaction.atomic
def follow_up(case: Case) -> Case:
    """Bring a case up to date. Running it again, early or late changes no outcome."""
    case = course.take_in_trades(case)
    if not case.is_undecided:
        return case
    if has_nothing_left(case):
        course.close(case, "drop", actor=PROCEDURE)
        body = _("Another case has cancelled its trades, so there is nothing left to decide.")
        messages.to_members(case, "moot", _("the case is closed"), body)
        return case
    found = assess(case)
    must_refuse = found.verdict == Verdict.MUST_REFUSE
    if must_refuse and case.refusal_drafted_at is None:
        case.refusal_drafted_at = timezone.now()
        case.save(update_fields=["refusal_drafted_at"])
        resolutions.draft(REFUSAL, actor=PROCEDURE, **wording.refusal(case, found))
        messages.to_role(case, Role.BOARD, "refusal_drafted", _("a refusal is drafted for you"))
    elif case.refusal_drafted_at and not must_refuse:
        # An answer came in time, but was recorded only after the deadline.
        case.refusal_drafted_at = None
        case.save(update_fields=["refusal_drafted_at"])
        resolutions.discard_draft_about(case, actor=PROCEDURE)
    return case
