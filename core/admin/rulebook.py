from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from core import selectors
from core.forms import UNCHOSEN, DayField, ReasonField, StepForm
from core.models import Amendment, CalendarException
from core.roles import INSIDERS
from core.rules import PARAMETERS, scope_label
from core.services import rulebook
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step


class AmendmentForm(StepForm):
    rule = forms.ChoiceField(label=_("Rule"))
    value = forms.CharField(
        label=_("New value"),
        required=False,
        max_length=30,
        help_text=_("A number, or a time such as 14:00. Leave it empty to lift an optional limit."),
    )
    first_day = DayField(label=_("First day"))
    last_day = DayField(
        label=_("Last day"), required=False, help_text=_("Only for a temporary change.")
    )
    reasons = ReasonField(label=_("Reasons"), required=False)
    knf_consent = forms.CharField(
        label=_("KNF's consent"),
        required=False,
        max_length=200,
        help_text=_("The decision's number and date. Only a change of RIF's rulebook needs it."),
    )

    def prepare(self) -> None:
        rules = [
            (f"{rule.parameter}:{rule.scope}", f"{rule.label} ({rule.scope_label})")
            for rule in selectors.rules_in_force(visitor=self.user)
        ]
        self.offer("rule", [*UNCHOSEN, *sorted(rules, key=lambda choice: choice[1])])

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        cleaned["parameter"], _colon, cleaned["scope"] = cleaned.pop("rule", "").partition(":")
        return cleaned


@admin.register(Amendment)
class AmendmentAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.SETTINGS, "edit_note", 20)
    columns = [
        (_("Rule"), str),
        (_("Scope"), lambda change: scope_label(change.scope)),
        (_("Value"), lambda change: PARAMETERS[change.parameter].decode(change.value)),
        "effective_from",
        "effective_until",
        "resolution",
    ]
    list_select_related = ["resolution"]
    list_steps = [
        Step(
            "draft",
            _("Draft an amendment"),
            rulebook.draft_amendment,
            rulebook.AMENDMENT.drafters,
            AmendmentForm,
            explanation=_(
                "The Supervisory Board decides on a number that a rulebook states. The Management "
                "Board decides on the others, and on any cut of a fee."
            ),
            done=_("The draft waits for a decision."),
        )
    ]


class CalendarDayForm(StepForm):
    day = DayField(label=_("Day"))
    is_business_day = forms.BooleanField(label=_("It is a business day"), required=False)
    reason = forms.CharField(label=_("Reason"), max_length=200)


@admin.register(CalendarException)
class CalendarExceptionAdmin(RecordAdmin):
    roles = INSIDERS
    menu = (Group.SETTINGS, "calendar_month", 30)
    columns = ["day", "is_business_day", "reason"]
    list_steps = [
        Step(
            "set",
            _("Change a day"),
            rulebook.set_calendar_day,
            rulebook.CALENDAR_KEEPERS,
            CalendarDayForm,
        )
    ]
