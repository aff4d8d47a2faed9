from typing import Any, cast

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from cancellations.grounds import WITHOUT_REQUEST, Ground
from cancellations.models import Call
from cancellations.selectors.assessment import Verdict, assess
from cancellations.services.answers import LONGEST_EXTENSION_MINUTES
from cancellations.services.suspensions import latest_end
from cancellations.ui import case_screen
from core.calendar import today
from core.forms import UNCHOSEN, DayField, MomentField, ReasonField, StepForm
from core.models import Company
from core.text import phrase
from core.ui.sections import Section
from instruments.models import Instrument
from trading.models import Order


class CheckForm(StepForm):
    """Shows what the chair vouches for."""

    def overview(self) -> list[Section]:
        found = assess(self.record)
        return [case_screen.request(self.record, self.user), case_screen.tape(self.record, found)]


class FaultsForm(CheckForm):
    reason = ReasonField(label=_("What is wrong with the request?"))


class DecisionForm(StepForm):
    reason = ReasonField(label=_("The Board's reasons"), required=False)

    def prepare(self) -> None:
        self.found = assess(self.record)
        self.fields["reason"].help_text = (
            _("Only the applicant and the exchange read these. Name no other member in them.")
            if self.record.is_request
            else _("These are published. Name no member in them.")
        )

    def overview(self) -> list[Section]:
        return [case_screen.verdict(self.record, self.found)]


class RefusalForm(DecisionForm):
    def prepare(self) -> None:
        super().prepare()
        self.fields["reason"].required = self.found.verdict != Verdict.MUST_REFUSE


class ExtensionForm(StepForm):
    minutes = forms.IntegerField(
        label=_("Further minutes"), initial=15, min_value=1, max_value=LONGEST_EXTENSION_MINUTES
    )
    reason = ReasonField(label=_("Reason"))


class SuspensionForm(StepForm):
    until = MomentField(label=_("Until"), required=False)

    def prepare(self) -> None:
        hint = _("If empty, until the case ends, and %(time)s at the latest.")
        self.fields["until"].help_text = phrase(hint, time=latest_end(self.record))


class CallForm(StepForm):
    company = forms.ModelChoiceField(Company.objects.none(), label=_("Member"), empty_label=None)
    subject = forms.ChoiceField(label=_("Subject"), choices=Call.Subject.choices)
    person = forms.CharField(label=_("Spoke with"), max_length=150, required=False)
    note = ReasonField(label=_("Note"), required=False, widget=forms.Textarea(attrs={"rows": 2}))
    at = MomentField(label=_("Time"), required=False, help_text=_("If empty, now."))

    def prepare(self) -> None:
        involved = Q(pk=self.record.company_id) | Q(pk__in=self.record.parties.values("company"))
        cast(Any, self.fields["company"]).queryset = Company.objects.filter(involved)


class FindOrderForm(StepForm):
    order = forms.ModelChoiceField(
        Order.objects.all(),
        label=_("Order number on the form"),
        widget=forms.NumberInput,
        error_messages={"invalid_choice": _("There is no such order.")},
    )


class MotionForm(StepForm):
    ground = forms.ChoiceField(
        label=_("Ground"),
        choices=[*UNCHOSEN, *((each, Ground(each).label) for each in WITHOUT_REQUEST)],
        help_text=_("Force majeure and a grid operator's refusal apply only to power and gas."),
    )
    market = forms.ChoiceField(
        label=_("Market"),
        choices=[
            *UNCHOSEN,
            *((each.value, each.label) for each in WITHOUT_REQUEST[Ground.SESSION]),
        ],
    )
    day = DayField(label=_("Session day"), initial=today)
    instrument = forms.ModelChoiceField(
        Instrument.objects.live().filter(market__in=list(WITHOUT_REQUEST[Ground.SESSION])),
        label=_("Instrument"),
        required=False,
        empty_label=_("All of the market"),
    )
    period_start = MomentField(label=_("Trades from"), required=False)
    period_end = MomentField(label=_("Trades until"), required=False)
    removes_orders = forms.TypedChoiceField(
        label=_("What becomes of resting orders?"),
        choices=[("keep", _("They stay valid")), ("remove", _("They are removed"))],
        coerce=lambda value: value == "remove",
        widget=forms.RadioSelect,
    )
    stops_trading = forms.BooleanField(
        label=_("Take no new orders for the rest of the session"), required=False
    )
    reason = ReasonField(
        label=_("Reason"),
        help_text=_("Published with the decision, unless the Board words its own."),
    )
