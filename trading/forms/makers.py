from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import NumberField, ReasonField, StepForm
from instruments.models import Instrument
from membership.selectors import admissions_in_force
from trading.selectors.makers import open_to_agreements
from trading.services.maker_papers import Ground


class InstrumentsForm(StepForm):
    instruments: "forms.ModelMultipleChoiceField[Instrument]" = forms.ModelMultipleChoiceField(
        None,
        label=_("Instruments"),
        to_field_name="code",
        widget=forms.SelectMultiple(attrs={"size": 12}),
        help_text=_("Series of one market. Hold Ctrl to choose several."),
    )

    def prepare(self) -> None:
        offered = open_to_agreements()
        if self.record:
            offered = offered.filter(market=self.record.market)
            offered = offered.exclude(pk__in=self.record.duties.values("instrument"))
        else:
            own = admissions_in_force().filter(membership__company=self.user.company_id)
            offered = offered.filter(market__in=own.values("market"))
        self.fields["instruments"].queryset = offered  # type: ignore[attr-defined]


class ProposalForm(InstrumentsForm):
    min_volume = forms.IntegerField(label=_("Minimum volume on each side"), min_value=1)
    max_spread = NumberField(label=_("Maximum spread (PLN)"), max_digits=12, decimal_places=2)
    required_percent = forms.IntegerField(
        label=_("Required share of the session (%)"), min_value=1, max_value=100
    )
    has_no_close_links = forms.BooleanField(
        label=_("The company has no close links with the exchange"),
        help_text=_("Required on the OTF."),
        required=False,
    )


class ConclusionForm(StepForm):
    has_discount = forms.BooleanField(
        label=_("Include in the fee discount scheme"), initial=True, required=False
    )


class AccountsForm(StepForm):
    accounts = forms.CharField(label=_("Accounts opened for market making"), max_length=200)


class TerminationForm(StepForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=Ground.choices, widget=forms.RadioSelect)
    reason = ReasonField(label=_("Reason"))
