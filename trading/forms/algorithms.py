from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from brokers.selectors import supervising_brokers
from core.forms import DayField, MomentField, ReasonField, StepForm
from core.models import User
from core.venues import Market
from membership.selectors import admissions_in_force
from trading.models.orders import CODE_LENGTH


class YesNoField(forms.TypedChoiceField):
    """A choice that must be made: an unticked box could be an oversight."""

    widget = forms.RadioSelect

    def __init__(self, label: object) -> None:
        choices = [("yes", _("yes")), ("no", _("no"))]
        super().__init__(label=label, choices=choices, coerce="yes".__eq__)  # type: ignore[arg-type]


class SupervisorForm(StepForm):
    supervisor: "forms.ModelChoiceField[User]" = forms.ModelChoiceField(
        None, label=_("Responsible supervising broker")
    )

    def prepare(self) -> None:
        brokers = supervising_brokers(self.user.company_id or 0).order_by("full_name")
        self.fields["supervisor"].queryset = brokers  # type: ignore[attr-defined]


class DeclarationForm(StepForm):
    version = forms.CharField(label=pgettext_lazy("software", "Version"), max_length=50)
    tested_on = DayField(label=_("Tested on"))
    tests = ReasonField(label=_("How it was tested"))
    is_tested = forms.BooleanField(
        label=_(
            "I declare that this version was tested so that it does not disturb trading, and that "
            "the company controls and monitors its orders as Regulation 2017/589 requires"
        )
    )


class AlgorithmForm(SupervisorForm, DeclarationForm):
    code = forms.CharField(
        label=_("Algorithm's id"),
        max_length=CODE_LENGTH,
        help_text=_("Each of its orders must carry exactly this."),
    )
    purpose = ReasonField(label=_("What it does"))
    markets = forms.MultipleChoiceField(label=_("Markets"), widget=forms.CheckboxSelectMultiple)
    regulators_informed_on = DayField(
        label=_("KNF and the home regulator were informed on"),
        help_text=_("Not needed for power and gas forwards alone."),
        required=False,
    )
    field_order = ["code", "purpose", "markets", "supervisor", "regulators_informed_on"]

    def prepare(self) -> None:
        super().prepare()
        own = admissions_in_force().filter(membership__company=self.user.company_id)
        admitted = set(own.values_list("market", flat=True))
        self.offer("markets", [choice for choice in Market.choices if choice[0] in admitted])


class ChangeForm(DeclarationForm):
    change = ReasonField(label=_("What changed"))
    field_order = ["change"]


class SoftwareForm(StepForm):
    software = forms.CharField(label=_("Software and version"), max_length=200)


class ScheduleForm(StepForm):
    scheduled_for = MomentField(label=_("Date of the test"))
    instructions = ReasonField(label=_("Scope and instructions"))

    def prepare(self) -> None:
        self.initial = {name: getattr(self.record, name) for name in self.fields}


class ResultForm(SoftwareForm):
    has_passed = YesNoField(_("Test passed"))
    findings = ReasonField(label=_("Findings"))

    def prepare(self) -> None:
        self.initial = {"software": self.record.software}


class DecisionForm(StepForm):
    allow = YesNoField(_("Allow the software"))
    reason = ReasonField(label=_("Reason"), required=False)
