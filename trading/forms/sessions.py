"""The forms of those who run the session, and of members who write to them."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.forms import (
    UNCHOSEN,
    ClockField,
    DayField,
    MomentField,
    NumberField,
    ReasonField,
    StepForm,
)
from core.venues import Market
from trading.forms.orders import InstrumentField, InstrumentForm
from trading.models import ScheduleChange
from trading.models.submissions import TradingTerm
from trading.selectors import books


def _minutes(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=240, initial=0)


class MarketForm(StepForm):
    market = forms.ChoiceField(label=_("Market"), choices=[*UNCHOSEN, *Market.choices])


class PublicReasonForm(StepForm):
    reason = ReasonField(label=_("Reason"), help_text=_("It is published."))

    def prepare(self) -> None:
        self.order_fields([name for name in self.fields if name != "reason"])
        self.order_fields(["market"])


class EndForm(PublicReasonForm, MarketForm):
    pass


class DelayForm(EndForm):
    opens = ClockField(label=_("Opens at"))


class ScheduleForm(EndForm):
    first_day = DayField(label=_("First day"), initial=today)
    last_day = DayField(label=_("Last day"), required=False)
    days = forms.ChoiceField(label=_("Sessions are held"), choices=ScheduleChange.Days.choices)
    opens = ClockField(label=_("Opens at"), initial="08:00")
    closes = ClockField(
        label=_("Closes at"), initial="14:00", help_text=_("00:00 is the end of the day.")
    )
    opening_fixing_minutes = _minutes(_("Opening fixing (minutes)"))
    closing_fixing_minutes = _minutes(_("Closing fixing (minutes)"))


class HaltForm(PublicReasonForm):
    until = MomentField(
        label=_("Until"), required=False, help_text=_("If empty, the end of the session.")
    )


class MarketHaltForm(HaltForm, MarketForm):
    pass


class ResumeForm(StepForm):
    balancing = forms.BooleanField(label=_("Restart with a balancing"), required=False)


class MarketResumeForm(ResumeForm, MarketForm):
    pass


class TermForm(StepForm):
    term = forms.ChoiceField(label=_("Band or cap"), choices=UNCHOSEN + TradingTerm.choices)


class MarketTermForm(TermForm, MarketForm):
    pass


class TermChangeForm(HaltForm, TermForm):
    value = NumberField(
        label=_("New value"),
        max_digits=12,
        decimal_places=2,
        required=False,
        help_text=_("If empty, the band or cap is lifted."),
    )
    field_order = ["term", "value"]


class MarketTermChangeForm(TermChangeForm, MarketForm):
    pass


class WidenForm(StepForm):
    widen_to = NumberField(label=_("Dynamic band (%)"), max_digits=5, decimal_places=2)

    def prepare(self) -> None:
        if found := books.preview(self.record):
            self.initial["widen_to"] = found.band_needed


class ExtensionForm(StepForm):
    minutes = forms.IntegerField(label=_("Minutes"), min_value=1, max_value=240, initial=5)


class ReferenceForm(PublicReasonForm):
    price = NumberField(label=_("Price (PLN)"), max_digits=12, decimal_places=2)


class PublicationDelayForm(PublicReasonForm):
    until = MomentField(
        label=_("Until"), required=False, help_text=_("If empty, until the Board resumes it.")
    )


class TermRequestForm(InstrumentForm, TermForm):
    instrument = InstrumentField(label=_("Instrument"))
    value = NumberField(label=_("New value"), max_digits=12, decimal_places=2)
    reason = ReasonField(label=_("Reason"))
    field_order = ["instrument"]


class EventReportForm(MarketForm):
    title = forms.CharField(label=_("Title"), max_length=200)
    description = ReasonField(label=_("Description"))
    starts_at = MomentField(label=_("The event starts at"))
    ends_at = MomentField(label=_("Expected end"), required=False)
