from collections.abc import Iterator, Sequence
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.forms import ReasonField, ReasonForm, StepForm
from core.models import User
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, Link, badge, value_of
from core.ui.navigation import Group
from core.ui.sections import Section, itself, table
from core.ui.steps import Step
from oversight.models import Alert, Report, SurveillanceCase
from oversight.selectors import surveillance
from oversight.selectors.surveillance import INVESTIGATORS, READERS
from oversight.services import surveillance_cases as cases
from oversight.views import surveillance_evidence as evidence

NEW = pgettext_lazy("alert", "new")
STAGE: Column = (
    _("State"),
    lambda alert: value_of(alert.case, "state") if alert.case else badge(NEW, "waiting"),
)
SUMMARY: Sequence[Column] = [(_("Alert"), itself), "pattern", "instrument", "day", STAGE]
CONFIDENTIAL = _("Confidential: the members concerned see none of this, and must not be told.")
MOST_RELATED = 10


class StageFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "stage"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [("new", NEW), *SurveillanceCase.State.choices]

    def queryset(self, request: Any, queryset: QuerySet[Alert]) -> QuerySet[Alert]:
        if self.value() == "new":
            return queryset.filter(case=None)
        return queryset.filter(case__state=self.value()) if self.value() else queryset


class JoinForm(StepForm):
    case = forms.ModelChoiceField(SurveillanceCase.objects.none(), label=_("Surveillance case"))

    def prepare(self) -> None:
        cast(Any, self.fields["case"]).queryset = surveillance.cases_open_to(self.record)


class NoteForm(StepForm):
    text = ReasonField(label=_("Note"))


def _is_new(alert: Alert, user: User) -> bool:
    return alert.case_id is None


@admin.register(Alert)
class AlertAdmin(RecordAdmin):
    roles = READERS
    title = _("Surveillance")
    introduction = CONFIDENTIAL
    empty = _("There are no alerts.")
    menu = (Group.TRADING, "policy", 80)
    columns = ["pattern", "instrument", "day", "member", "other_member", STAGE]
    facts = [*columns, "case", "last_seen_at", "raised_at"]
    list_filter = [StageFilter, "pattern", "instrument__market"]
    search_fields = ["member__name", "other_member__name", "instrument__code"]
    steps = [
        Step("open-case", _("Open a case"), cases.open_case, INVESTIGATORS, when=_is_new),
        Step(
            "join",
            _("Add to an open case"),
            cases.open_case,
            INVESTIGATORS,
            JoinForm,
            when=lambda alert, user: _is_new(alert, user) and surveillance.cases_open_to(alert),
        ),
        Step(
            "dismiss",
            _("Dismiss the suspicion"),
            cases.dismiss_alert,
            INVESTIGATORS,
            ReasonForm,
            when=_is_new,
            explanation=_("This opens a case and closes it at once, with your reason."),
        ),
    ]

    def visible(self, user: User) -> QuerySet[Alert]:
        return surveillance.alerts(user)

    def heading(self, record: Alert, user: User) -> str:
        return f"{record}: {record.get_pattern_display()}"

    def list_links(self, user: User) -> Sequence[Link]:
        return [
            Link(_("Surveillance cases"), reverse("admin:oversight_surveillancecase_changelist")),
            Link(_("Thresholds"), reverse("rules")),
        ]

    def sections(self, record: Alert, user: User) -> Iterator[Section]:
        yield from evidence.sections(record, user)
        if others := surveillance.other_alerts_on(record, user)[:MOST_RELATED]:
            yield table(_("Latest other alerts on the same members"), others, SUMMARY, user)


@admin.register(SurveillanceCase)
class SurveillanceCaseAdmin(RecordAdmin):
    roles = READERS
    introduction = CONFIDENTIAL
    columns = ["number", "member", "market", "state", "opened_at", "closed_at"]
    facts = [*columns, "closed_by", "reason"]
    list_filter = ["state", "market"]
    search_fields = ["number", "member__name"]
    steps = [
        Step("note", _("Add a note"), cases.add_note, INVESTIGATORS, NoteForm, "note", quiet=True),
        Step(
            "dismiss",
            _("Dismiss the suspicion"),
            cases.dismiss,
            INVESTIGATORS,
            ReasonForm,
            "dismiss",
        ),
        Step(
            "report",
            _("Report the suspicion"),
            cases.report,
            INVESTIGATORS,
            ReasonForm,
            "report",
            explanation=_(
                "KNF gets your reasons with the evidence, and for power and gas so does URE. "
                "Write in Polish. A report cannot be taken back."
            ),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[SurveillanceCase]:
        return surveillance.cases(user)

    def sections(self, record: SurveillanceCase, user: User) -> Iterator[Section]:
        alerts = surveillance.alerts(user).filter(case=record).order_by("id")
        yield table(_("Alerts"), alerts, [*SUMMARY[:-1], "member", "other_member"], user)
        for alert in alerts[:MOST_RELATED]:
            yield from (chart.section() for chart in evidence.charts(alert))
        if notes := record.notes.select_related("author"):
            yield table(_("Notes"), notes, ["written_at", "author__full_name", "text"], user)
        if entries := Report.objects.about(record).order_by("id"):
            columns = ["recipient", "produced_at", "collected_at"]
            yield table(_("Reported to"), entries, columns, user)
