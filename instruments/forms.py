from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.forms import UNCHOSEN, DayField, MomentField, NumberField, ReasonField, StepForm
from core.roles import Role
from core.venues import Market, Venue
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.grounds import (
    BEFORE_THE_START,
    OPEN_TO_THE_CHAIR,
    REMOVAL_BASES,
    SUSPENSION_BASES,
    Ground,
)
from instruments.rules import CALENDAR_NOTICE_DAYS
from instruments.services.standards import MOST_DAYS_BEFORE_DELIVERY, MOST_SERIES_AHEAD

USUAL_CALENDAR = timedelta(days=364)


def _count(label: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_SERIES_AHEAD, required=False)


class StandardForm(StepForm):
    product = forms.ChoiceField(label=_("Product"), choices=UNCHOSEN + Product.choices)
    week = _count(_("Weekly series traded at once"))
    month = _count(_("Monthly series traded at once"))
    quarter = _count(_("Quarterly series traded at once"))
    season = _count(_("Seasonal series traded at once"))
    year = _count(_("Yearly series traded at once"))
    days_before_delivery = forms.IntegerField(
        label=_("Business days from the last session to delivery"),
        min_value=1,
        max_value=MOST_DAYS_BEFORE_DELIVERY,
        initial=1,
    )
    contract_size = forms.IntegerField(
        label=_("Contract size in MWh"),
        min_value=1,
        max_value=1_000_000,
        required=False,
        help_text=_("Only for certificates of origin."),
    )

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        cleaned["series_ahead"] = {kind: cleaned.pop(kind, None) for kind in PeriodKind.values}
        return cleaned


class CalendarForm(StepForm):
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"))
    code = forms.CharField(label=_("Code"), max_length=30)

    def prepare(self) -> None:
        # A few spare days, since the notice runs from the adoption and not from the draft.
        start = today() + timedelta(days=CALENDAR_NOTICE_DAYS.at(self.record.venue) + 7)
        if latest := self.record.calendars.order_by("-last_day").first():
            start = max(start, latest.last_day + timedelta(days=1))
        self.fields["first_day"].initial = start
        self.fields["last_day"].initial = start + USUAL_CALENDAR
        if self.record.market != Market.EUA:
            del self.fields["code"]


class TradingDaysForm(StepForm):
    first_trading_day = DayField(label=_("First trading day"), required=False)
    last_trading_day = DayField(label=_("Last trading day"), required=False)
    reasons = ReasonField(label=_("Reasons"))

    def prepare(self) -> None:
        for name in ("first_trading_day", "last_trading_day"):
            self.fields[name].initial = getattr(self.record, name)


def open_grounds(
    bases: Mapping[Ground, Mapping[Venue, str]], instrument: Any, user: Any
) -> list[tuple[str, str]]:
    """The grounds that the series' rulebook gives this user, each with its paragraph."""
    has_started = instrument.first_trading_day <= today()
    return [
        (ground.value, f"{capfirst(ground.label)} ({basis})")
        for ground, by_venue in bases.items()
        if (basis := by_venue.get(instrument.venue))
        and (user.role != Role.CHAIR or ground in OPEN_TO_THE_CHAIR)
        and not (has_started and ground in BEFORE_THE_START)
    ]


class RemovalForm(StepForm):
    bases = REMOVAL_BASES
    ground = forms.ChoiceField(label=_("Ground"))
    reason = ReasonField(label=_("Reasons"), help_text=_("They are published with the notice."))

    def prepare(self) -> None:
        self.offer("ground", [*UNCHOSEN, *open_grounds(self.bases, self.record, self.user)])


class SuspensionForm(RemovalForm):
    bases = SUSPENSION_BASES
    until = MomentField(
        label=_("Ends by itself at"),
        required=False,
        help_text=_("Leave it empty to suspend until further notice, where the ground allows."),
    )


class PriceForm(StepForm):
    price = NumberField(label=_("Price in PLN"), max_digits=12, decimal_places=2)


class OverrideForm(PriceForm):
    reasons = ReasonField(label=_("Reasons"))


class PeakDayForm(StepForm):
    day = DayField(label=_("Day"))
    is_peak_day = forms.BooleanField(label=_("It is a peak day"), required=False)
    reason = forms.CharField(label=_("Reason"), max_length=200)
