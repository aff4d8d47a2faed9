from collections.abc import Iterable, Sequence
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.appeals import appeals as visible_appeals
from core.appeals import is_open_to_appeal
from core.forms import ReasonField, ScanField, StepForm
from core.models import Appeal, User
from core.resolution_kinds import KINDS
from core.roles import Role
from core.services import appeals
from core.ui.cells import Column
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, prose, table
from core.ui.steps import Step

MAX_GROUNDS = 20_000


class AppealForm(StepForm):
    grounds = ReasonField(label=_("Grounds of the appeal"), max_length=MAX_GROUNDS)
    scan = ScanField(label=_("Attachment"), required=False)


class ExplanationForm(StepForm):
    text = ReasonField(label=_("Explanations"), max_length=MAX_GROUNDS)
    scan = ScanField(label=_("Attachment"), required=False)


# For a resolution's page in the portal.
FILE_APPEAL = Step(
    "appeal",
    _("Appeal to the Supervisory Board"),
    appeals.file,
    {Role.MEMBER},
    AppealForm,
    when=lambda resolution, user: (
        user.is_representative
        and resolution.company_id == user.company_id
        and is_open_to_appeal(resolution)
    ),
    explanation=_("A resolution can be appealed once. You can add to the appeal later."),
    done=_("The appeal is filed."),
)


def _effect(appeal: Appeal) -> StrOrPromise:
    if appeal.state != Appeal.State.FILED:
        return ""
    if KINDS[appeal.resolution.kind].appeal_stays:
        return _("The resolution is not enforced until the appeal is decided.")
    return _("The resolution stays in force until the appeal is decided.")


class AppealText(RecordPages):
    facts: Sequence[Column] = [
        "state",
        "company",
        "resolution",
        "resolution__title",
        (_("Effect"), _effect),
        "filed_at",
        "filed_by",
        "decide_by",
        "question",
        "decision",
        "closed_at",
    ]

    def visible(self, user: User) -> QuerySet[Appeal]:
        return visible_appeals(user)

    def sections(self, record: Appeal, user: User) -> Iterable[Section]:
        if record.resolution.reasons:
            yield prose(_("The Management Board's reasons"), record.resolution.reasons)
        yield prose(_("Grounds of the appeal"), record.grounds)
        if record.explanations:
            columns: list[Column] = [
                (_("Filed at"), lambda entry: datetime.fromisoformat(entry["at"])),
                (_("Question"), lambda entry: entry["question"]),
                (_("Explanations"), lambda entry: entry["text"]),
            ]
            yield table(_("Explanations"), record.explanations, columns, user)
        if record.decision:
            yield prose(_("The Supervisory Board's reasons"), record.decision.reasons)


class AppealPages(AppealText, PortalPages):
    name = "appeal"
    title = _("Appeals")
    empty = _("You have filed no appeal. To file one, open the resolution that you contest.")
    roles = {Role.MEMBER}
    columns = ["number", "resolution", "resolution__title", "state", "filed_at"]
    search_fields = ["number", "resolution__number"]
    steps = [
        Step(
            "explain",
            _("Add explanations"),
            appeals.explain,
            {Role.MEMBER},
            ExplanationForm,
            transition="explain",
            when=lambda appeal, user: user.is_representative,
        ),
        Step(
            "withdraw",
            _("Withdraw the appeal"),
            appeals.withdraw,
            {Role.MEMBER},
            transition="withdraw",
            when=lambda appeal, user: user.is_representative,
            explanation=_("The resolution becomes final, and cannot be appealed again."),
            danger=True,
        ),
    ]
