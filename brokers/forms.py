"""The forms of the portal and the admin, which differ only in that staff name the company."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from brokers.models import Duty, Level
from brokers.selectors.register import certificates, kept_venues
from brokers.services import entries
from brokers.services.trainings import MAX_SEATS
from core.calendar import today
from core.forms import DayField, MomentField, StepForm
from core.models import Company
from core.venues import Venue
from membership.models import Account, Employment, LicenceExemption, Membership

OTHER_DUTIES = [(duty.value, duty.label) for duty in Duty if duty != Duty.BROKER]


def _venues() -> forms.MultipleChoiceField:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(label=_("Venues"), choices=Venue.choices, widget=widget)


class ForCompany(StepForm):
    company = forms.ModelChoiceField(Company.objects.all(), label=_("Company"))

    def prepare(self) -> None:
        super().prepare()
        if self.user.company_id:
            del self.fields["company"]


class Named(StepForm):
    full_name = forms.CharField(label=_("Full name"), max_length=150)
    email = forms.EmailField(label=_("E-mail address"), max_length=254)


class DetailsForm(StepForm):
    position = forms.CharField(label=_("Position held"), max_length=150, required=False)
    phone = forms.CharField(label=_("Telephone"), max_length=30, required=False)
    mobile = forms.CharField(label=_("Mobile telephone"), max_length=30, required=False)

    def prepare(self) -> None:
        super().prepare()
        for name in DetailsForm.base_fields if self.record else ():
            self.fields[name].initial = getattr(self.record, name)


class OnVenues(StepForm):
    venues = _venues()

    def prepare(self) -> None:
        super().prepare()
        if company := self.record.company_id if self.record else self.user.company_id:
            joined = Membership.objects.not_ended().filter(company=company)
            offered = kept_venues(self.user, company) & {each.venue for each in joined}
            self.offer("venues", [(v.value, v.label) for v in Venue if v in offered])


class DutyForm(OnVenues):
    duty = forms.ChoiceField(
        label=_("Role"),
        choices=OTHER_DUTIES,
        help_text=_("None of these can place orders. On the OTF each access has a yearly fee."),
    )


class TermsForm(OnVenues):
    level = forms.ChoiceField(
        label=_("Access level"),
        choices=Level.choices,
        help_text=_("A Trader handles their own orders; a Trade Manager, all of the member's."),
    )
    is_supervising = forms.BooleanField(label=_("Supervising broker"), required=False)
    accounts = forms.MultipleChoiceField(
        label=_("Trades on"),
        choices=Account.choices,
        widget=forms.CheckboxSelectMultiple,
        initial=[Account.OWN],
        help_text=_("On the OTF, one of the two."),
    )
    employment = forms.ChoiceField(label=_("Employment"), choices=Employment.choices)
    certificate_number = forms.CharField(label=_("Exam certificate number"), max_length=40)
    knf_licence_number = forms.CharField(
        label=_("KNF licence number"), max_length=30, required=False
    )
    licence_exemption = forms.ChoiceField(
        label=_("Exemption from the KNF licence"),
        choices=[("", "—"), *LicenceExemption.choices],
        required=False,
        help_text=_("On RIF a broker needs a KNF licence, or an exemption from it."),
    )
    is_qualified = forms.BooleanField(
        label=_("We have checked this person's qualifications and experience, and vouch for them")
    )


class MayBeLast(StepForm):
    even_if_last = forms.BooleanField(
        label=_("Go ahead even if no supervising broker is left"),
        required=False,
        help_text=_("The exchange is then told."),
    )

    def prepare(self) -> None:
        super().prepare()
        if not any(terms.is_supervising for terms in self.record.brokering):
            del self.fields["even_if_last"]


class NewBrokerForm(TermsForm, DetailsForm, Named, ForCompany):
    pass


class NewPersonForm(DutyForm, DetailsForm, Named, ForCompany):
    pass


class AuthorisationForm(MayBeLast, TermsForm):
    def prepare(self) -> None:
        super().prepare()
        if held := certificates(self.user).filter(person=self.record.person_id).first():
            self.fields["certificate_number"].initial = held.number
        wanted = self.initial.get("venue")
        present = sorted(self.record.brokering, key=lambda terms: terms.venue != wanted)
        for terms in present[:1]:
            copied = set(self.fields) - {"venues", "certificate_number", "is_qualified"}
            self.initial.update({name: getattr(terms, name, False) for name in copied})
            self.initial.update(venues=[terms.venue], certificate_number=terms.certificate.number)


class Reasoned(StepForm):
    reason = forms.CharField(label=_("Reason"), max_length=300)


class RemovalForm(MayBeLast, Reasoned):
    pass


class EndingForm(RemovalForm):
    role = forms.ChoiceField(label=_("Role"), widget=forms.RadioSelect)
    field_order = ["role"]

    def prepare(self) -> None:
        super().prepare()
        kept = kept_venues(self.user, self.record.company_id)
        held = [(venue, duty) for venue, duty in entries.duties(self.record) if venue in kept]
        self.offer("role", [(f"{v}:{duty}", f"{duty.label}, {v.label}") for v, duty in held])

    def clean(self) -> dict[str, Any]:
        cleaned = self.cleaned_data
        cleaned["venue"], _colon, cleaned["duty"] = cleaned.pop("role", "").partition(":")
        return cleaned


class NameForm(StepForm):
    full_name = Named.base_fields["full_name"]


class Dated(StepForm):
    day = DayField(label=_("Day"), initial=today)


class DayForm(Dated, ForCompany):
    pass


class TrainingForm(StepForm):
    title = forms.CharField(label=_("Title"), max_length=200)
    venues = _venues()
    starts_at = MomentField(label=_("Starts at"))
    place = forms.CharField(label=_("Place or meeting link"), max_length=200)
    seats = forms.IntegerField(label=_("Seats"), min_value=1, max_value=MAX_SEATS)


class EnrolmentForm(Named, ForCompany):
    pass


class ResultForm(StepForm):
    score_percent = forms.IntegerField(label=_("Score (%)"), min_value=0, max_value=100)


class CertificateForm(Named):
    number = forms.CharField(label=_("Exam certificate number"), max_length=40)
    venues = _venues()
    passed_on = DayField(label=_("Exam passed on"))
