"""The forms of the steps on a member's standing."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.calendar import months_after, today, warsaw_date
from core.forms import (
    UNCHOSEN,
    DayField,
    MomentField,
    NumberField,
    ReasonField,
    ScanField,
    StepForm,
)
from core.models import Company
from core.text import phrase
from core.venues import Venue
from instruments.models import Instrument
from membership.models import Ground, Inspection, Judge
from membership.rules import standing as rules
from membership.selectors.standing import arrears
from membership.services import cases, court, revocations, suspensions

IN_POLISH = _("In Polish. It becomes a part of the resolution.")


class ReasonsForm(StepForm):
    reasons = ReasonField(label=_("Reasons"), help_text=IN_POLISH)


class CallForm(ReasonsForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=UNCHOSEN + Ground.choices)
    demand = ReasonField(label=_("What must be remedied"), help_text=IN_POLISH)
    days = forms.IntegerField(
        label=_("Days from delivery"),
        help_text=_("It can be shorter only if the member threatens the safety of trading."),
    )
    field_order = ["ground"]

    def prepare(self) -> None:
        self.fields["days"].initial = rules.REMEDY_DAYS.at(self.record.venue)
        if not self.is_bound and (overdue := arrears(self.record)):
            self.fields["ground"].initial = Ground.ARREARS
            self.fields["reasons"].initial = f"Zaległości: {cases.in_polish(overdue)}."
            self.fields["demand"].initial = "Zapłacić wszystkie zaległe należności."


class FineForm(ReasonsForm):
    amount = NumberField(label=_("Amount in PLN"), max_digits=12, decimal_places=2)
    field_order = ["amount"]

    def prepare(self) -> None:
        highest = rules.HIGHEST_FINE.at(self.record.venue)
        self.fields["amount"].help_text = phrase(_("%(highest)s PLN at most."), highest=highest)


class MarketsForm(ReasonsForm):
    markets = forms.MultipleChoiceField(
        label=_("Only these markets"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Choose none to cover the whole venue."),
    )
    starts_at = MomentField(
        label=_("In force from"), required=False, help_text=_("If empty, from the adoption.")
    )

    def prepare(self) -> None:
        markets = Venue(self.record.venue).markets
        self.offer("markets", ((market.value, market.label) for market in markets))
        if len(markets) == 1:
            del self.fields["markets"]


class SuspensionForm(MarketsForm):
    last_day = DayField(label=_("Last day of the suspension"))
    remedy_on = DayField(
        label=_("Remove the causes by"), required=False, help_text=_("If empty, by the last day.")
    )
    instruments = forms.ModelMultipleChoiceField(
        Instrument.objects.none(), label=_("Only these series"), required=False
    )
    field_order = ["procedure", "ground", "reasons", "starts_at", "last_day", "remedy_on"]

    def prepare(self) -> None:
        super().prepare()
        venue = self.record.venue
        series: Any = self.fields["instruments"]
        series.queryset = Instrument.objects.filter(venue=venue, state__in=Instrument.LIVE)
        latest = warsaw_date(months_after(timezone.now(), rules.SUSPENSION_MONTHS.at(venue)))
        hint = _("For a suspension that starts today, %(day)s at the latest.")
        self.fields["last_day"].help_text = phrase(hint, day=latest)


class UrgentSuspensionForm(SuspensionForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=UNCHOSEN + Ground.choices)


class UncalledSuspensionForm(UrgentSuspensionForm):
    procedure = forms.ChoiceField(label=_("Procedure"))

    def prepare(self) -> None:
        super().prepare()
        allowed = suspensions.procedures_without_a_call(self.record.venue)
        self.offer("procedure", ((each.value, each.label) for each in allowed))


class ClearingRequestForm(StepForm):
    until = MomentField(label=_("In force until"))
    reason = ReasonField(label=_("Reason"), help_text=_("The member can read it."))


class RevocationForm(MarketsForm):
    ground = forms.ChoiceField(label=_("Ground"))
    ends_membership = forms.BooleanField(
        label=_("Revoke the membership too, and not only the admission"), required=False
    )
    field_order = ["ground", "reasons", "ends_membership"]

    def prepare(self) -> None:
        super().prepare()
        grounds = revocations.grounds_on(self.record.venue)
        self.offer("ground", [*UNCHOSEN, *((each.value, each.label) for each in grounds)])


class AnswerForm(StepForm):
    text = ReasonField(label=_("What you have done"))
    scan = ScanField(label=_("Attachment"), required=False)


class LastDayForm(StepForm):
    last_day = DayField(
        label=_("Last day of the membership"),
        required=False,
        help_text=_("If empty, it ends when the Board adopts its resolution."),
    )

    def prepare(self) -> None:
        wished = getattr(self.record, "wished_last_day", None)
        self.fields["last_day"].initial = wished if wished and wished >= today() else None


class ResignationLetterForm(LastDayForm):
    scan = ScanField(label=_("Scan of the letter"))


class InspectionForm(StepForm):
    subject = ReasonField(label=_("Scope of the inspection"))
    place = forms.ChoiceField(label=_("Place"), choices=Inspection.Place.choices)
    inspectors = forms.CharField(label=_("Inspectors"), max_length=300)
    starts_on = DayField(label=_("Starts on"), initial=today)


class FindingsForm(StepForm):
    findings = ReasonField(label=_("Findings"))
    has_irregularities = forms.BooleanField(
        label=_("Irregularities were found: tell KNF"), required=False
    )
    scan = ScanField(label=_("The inspection's report"), required=False)


class ElectionForm(StepForm):
    full_name = forms.CharField(label=_("Full name"), max_length=150)
    office = forms.ChoiceField(label=_("Office"), choices=Judge.Office.choices)


class DisputeForm(StepForm):
    _members = Company.objects.filter(memberships__isnull=False).distinct()
    venue = forms.ChoiceField(label=_("Venue"), choices=UNCHOSEN + Venue.choices)
    claimant = forms.ModelChoiceField(_members, label=_("Claimant"))
    respondent = forms.ModelChoiceField(_members, label=_("Respondent"))
    subject = ReasonField(label=_("Matter in dispute"))
    amount = NumberField(
        label=_("Amount in PLN"), required=False, min_value=0, max_digits=14, decimal_places=2
    )


class SeatForm(StepForm):
    seat = forms.ChoiceField(label=_("Seat on the bench"))
    judge = forms.ModelChoiceField(Judge.objects.none(), label=_("Judge"))

    def prepare(self) -> None:
        seats = court.seats_open_to(self.record, self.user)
        self.offer("seat", ((seat, capfirst(court.SEATS[seat])) for seat in seats))
        judges: Any = self.fields["judge"]
        judges.queryset = Judge.objects.in_office().order_by("full_name")


class AwardForm(StepForm):
    awarded_on = DayField(label=_("Date of the award"), initial=today)
    outcome = ReasonField(label=_("Outcome"))
    scan = ScanField(label=_("Scan of the award"))
