from functools import partial

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core.appeals import appeal_of, is_appealable
from core.forms import DayField, MomentField, ReasonField, ScanField, StepForm
from core.models import Appeal
from core.roles import INSIDERS, Role
from core.services import appeals
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from core.views.appeals import MAX_GROUNDS, AppealText


class LetterForm(StepForm):
    received_at = MomentField(label=_("Received at"))
    grounds = ReasonField(label=_("Grounds of the appeal"), max_length=MAX_GROUNDS)
    scan = ScanField(label=_("Scan of the letter"))


class DecisionForm(StepForm):
    reasons = ReasonField(label=_("Reasons"), max_length=MAX_GROUNDS)


class QuestionForm(StepForm):
    question = ReasonField(label=_("What the company should present or explain"))
    decide_on = DayField(label=_("New date for the decision"), required=False)


# For a resolution's page in the admin.
RECORD_APPEAL = Step(
    "appeal",
    _("Record an appeal received on paper"),
    appeals.record_letter,
    {Role.OFFICER},
    LetterForm,
    when=lambda resolution, user: is_appealable(resolution) and not appeal_of(resolution),
)


@admin.register(Appeal)
class AppealAdmin(AppealText, RecordAdmin):
    roles = INSIDERS
    menu = (Group.DECISIONS, "balance", 15)
    columns = ["number", "company", "resolution__kind", "state", "filed_at", "decide_by"]
    list_filter = ["state"]
    search_fields = ["number", "company__name", "resolution__number"]
    steps = [
        Step(
            "dismiss",
            _("Uphold the resolution"),
            partial(appeals.decide, overturn=False),
            {Role.COUNCIL},
            DecisionForm,
            transition="dismiss",
            explanation=_("The appeal is dismissed by a resolution, which cannot be changed."),
        ),
        Step(
            "allow",
            _("Overturn the resolution"),
            partial(appeals.decide, overturn=True),
            {Role.COUNCIL},
            DecisionForm,
            transition="allow",
            explanation=_("The appeal is allowed by a resolution, which cannot be changed."),
        ),
        Step("ask", _("Ask for explanations"), appeals.ask, {Role.COUNCIL}, QuestionForm, "ask"),
    ]
