"""The staff queue of applications."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Case, F, QuerySet, When
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from core.forms import MomentField, ReasonField, StepForm
from core.models import User
from core.roles import Role
from core.services.resolutions import draft_about
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, badge
from core.ui.navigation import Group
from core.ui.sections import Section, prose, table
from core.ui.steps import Step
from membership.admin.sanctions import screening_sections
from membership.dossier.checklist import checklist
from membership.dossier.gaps import lacks_equity, objections
from membership.models import Application
from membership.selectors import applications as selectors
from membership.services import decisions, review
from membership.views import application_sections as sections

OFFICER = {Role.OFFICER}


class ChecklistForm(StepForm):
    items = forms.MultipleChoiceField(
        label=_("Verified"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def prepare(self) -> None:
        attached = list(self.record.attachments.select_related("document"))
        choices = []
        for code, label in checklist(self.record).items():
            files = (each.document for each in attached if each.paper == code)
            links = format_html_join(
                " ", '<a href="{}">{}</a>', ((f.get_absolute_url(), f.filename) for f in files)
            )
            choices.append((code, format_html("<span>{} {}</span>", label, links)))
        self.offer("items", choices)
        self.initial["items"] = self.record.verified


class ReturnForm(StepForm):
    reason = ReasonField(label=_("What the applicant must supply or correct"))


class QuestionForm(StepForm):
    question = ReasonField(label=_("What the company is to tell us"))


class GrantForm(StepForm):
    effective_at = MomentField(
        label=_("In force from"),
        required=False,
        help_text=_("By default, the day of the proposed first session."),
    )
    waive_equity = forms.BooleanField(label=_("Waive the equity requirement"), required=False)
    reasons = ReasonField(label=_("Reasons"), required=False, help_text=_("In Polish."))

    def prepare(self) -> None:
        if self.record.is_for_membership:
            del self.fields["effective_at"]
        if not lacks_equity(self.record):
            del self.fields["waive_equity"]


class RefusalForm(StepForm):
    reasons = ReasonField(label=_("Reasons"), help_text=_("In Polish."))


def _has_no_draft(application: Application, user: User) -> bool:
    return draft_about(application) is None


@admin.register(Application)
class ApplicationAdmin(RecordAdmin):
    roles = selectors.READERS
    menu = (Group.MEMBERSHIP, "assignment", 10)
    empty = _("No application has been filed yet.")
    columns = ["number", "company", "kind", "venue", "state", "filed_at", sections.DEADLINE]
    facts = ["state", "company", "filed_at", "submitted_at", sections.DEADLINE, "resolution"]
    list_filter = ["state", "kind", "venue"]
    search_fields = ["number", "company__name", "company__vat_number"]
    shows_documents = False
    steps = [
        Step(
            "verify",
            _("Go through the checklist"),
            review.verify,
            OFFICER,
            ChecklistForm,
            transition="find_complete",
            explanation=_("Once every item is verified, the application is complete."),
            template="membership/part.html",
        ),
        Step(
            "propose-grant",
            _("Draft a grant"),
            decisions.propose_grant,
            decisions.DRAFTERS,
            GrantForm,
            transition="grant",
            when=_has_no_draft,
            done=_("The draft is before the Board."),
        ),
        Step(
            "send-back",
            _("Return for a supplement"),
            review.send_back,
            OFFICER,
            ReturnForm,
            transition="send_back",
            explanation=_("The time to decide starts anew when the supplement comes."),
        ),
        Step(
            "ask",
            _("Ask for more information"),
            review.ask,
            decisions.DRAFTERS,
            QuestionForm,
            when=lambda found, user: (
                found.state in review.OPEN_TO_QUESTIONS and not selectors.open_request(found)
            ),
            explanation=_("This does not stop the time to decide."),
            quiet=True,
        ),
        Step(
            "propose-refusal",
            _("Draft a refusal"),
            decisions.propose_refusal,
            decisions.DRAFTERS,
            RefusalForm,
            transition="refuse",
            when=_has_no_draft,
            done=_("The draft is before the Board."),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Application]:
        return selectors.applications(user)

    def get_ordering(self, request: Any) -> list[Any]:
        """What waits comes first, the nearest deadline on top."""
        running = Case(When(state__in=review.ON_THE_CLOCK, then=F("decide_by")))
        return [running.asc(nulls_last=True), "-id"]

    def sections(self, record: Application, user: User) -> Iterator[Section]:
        if record.state in Application.PENDING:
            if found := list(objections(record)):
                yield prose(_("Obstacles to a grant"), *map(str, found))
            columns: list[Column] = [
                (_("Item"), lambda item: item[1]),
                (_("Verified"), lambda item: _tick(item[0] in record.verified)),
            ]
            yield table(_("Checklist"), checklist(record).items(), columns, user)
            yield from screening_sections(record.company, user)
        yield from sections.requests(record, user)
        yield from sections.contents(record, user)


def _tick(is_verified: bool) -> str:
    return badge(_("yes"), "good") if is_verified else badge(_("no"), "waiting")
