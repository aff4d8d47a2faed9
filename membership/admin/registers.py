from collections.abc import Sequence

from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.roles import INSIDERS, Role
from core.ui.admin import RecordAdmin
from core.ui.cells import Link
from core.ui.navigation import Group
from core.ui.steps import Step
from membership.admin.standing import CaseAdmin
from membership.models import Dispute, Inspection, Judge
from membership.services import court, inspections
from membership.services.cases import DRAFTERS
from membership.views import standing_forms as forms
from membership.views import standing_records as records
from membership.views.standing import NAME_JUDGE

OFFICER, COUNCIL = {Role.OFFICER}, {Role.COUNCIL}


@admin.register(Inspection)
class InspectionAdmin(records.InspectionText, CaseAdmin):
    roles = INSIDERS | {Role.KNF}
    menu = (Group.DECISIONS, "fact_check", 60)
    search_fields = ["number", "company__name", "company__code"]
    steps = [
        Step(
            "close",
            _("Record the findings"),
            inspections.close,
            DRAFTERS,
            forms.FindingsForm,
            "close",
        ),
        Step("call-off", _("Call it off"), inspections.call_off, DRAFTERS, ReasonForm, "call_off"),
    ]


@admin.register(Dispute)
class DisputeAdmin(records.DisputeText, RecordAdmin):
    roles = INSIDERS
    title = _("Exchange Court")
    menu = (Group.DECISIONS, "account_balance", 61)
    list_filter = ["state", "venue"]
    search_fields = ["number", "claimant__name", "respondent__name"]
    list_steps = [Step("new", _("Register a dispute"), court.register, OFFICER, forms.DisputeForm)]
    steps = [
        NAME_JUDGE,
        Step("award", _("Record the award"), court.record_award, OFFICER, forms.AwardForm, "award"),
        Step(
            "discontinue", _("Discontinue"), court.discontinue, OFFICER, ReasonForm, "discontinue"
        ),
    ]

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("Judges"), reverse("admin:membership_judge_changelist"))]


@admin.register(Judge)
class JudgeAdmin(RecordAdmin):
    roles = INSIDERS
    columns = [
        "full_name",
        "office",
        (_("In office"), "is_in_office"),
        "first_day",
        "last_day",
        "resolution",
    ]
    facts = [*columns, "ended_at"]
    search_fields = ["full_name"]
    list_steps = [
        Step(
            "elect",
            _("Elect a judge"),
            court.elect,
            COUNCIL,
            forms.ElectionForm,
            explanation=_("You adopt a public resolution now, and the term starts today."),
        )
    ]
    steps = [
        Step(
            "dismiss",
            _("End the term early"),
            court.dismiss,
            COUNCIL,
            ReasonForm,
            when=lambda judge, user: judge.is_in_office,
            explanation=_("The resolution is adopted at once, and ends the term today."),
            danger=True,
        )
    ]

    def visible(self, user: User) -> QuerySet[Judge]:
        return Judge.objects.select_related("resolution")
