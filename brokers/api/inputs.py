"""The bodies of the register's and the trainings' requests."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from brokers.forms import OTHER_DUTIES
from brokers.models import Duty, Level
from brokers.services.trainings import MAX_SEATS
from core.api.base import Input
from core.models import Company
from core.venues import Venue
from membership.models import Account, Employment, LicenceExemption


@extend_schema_field(int)
class CompanyField(serializers.PrimaryKeyRelatedField[Company]):
    def get_queryset(self) -> QuerySet[Company]:
        own = getattr(getattr(self.context.get("request"), "user", None), "company_id", None)
        return Company.objects.filter(pk=own) if own else Company.objects.all()


def _some(choices: Any, **options: Any) -> serializers.ListField:
    child = serializers.ChoiceField(choices)
    return serializers.ListField(child=child, min_length=1, max_length=len(choices), **options)


def _text(max_length: int) -> serializers.CharField:
    return serializers.CharField(max_length=max_length, required=False, allow_blank=True)


class ForCompany(Input):
    company = CompanyField(required=False, help_text="Staff name the company; a member need not.")


class PersonNameInput(Input):
    full_name = serializers.CharField(max_length=150)


class Named(PersonNameInput):
    email = serializers.EmailField(max_length=254)


class PersonDetailsInput(Input):
    position = _text(150)
    phone = _text(30)
    mobile = _text(30)


class DutyInput(Input):
    venues = _some(Venue.choices)
    duty = serializers.ChoiceField(OTHER_DUTIES)


class TermsInput(Input):
    venues = _some(Venue.choices)
    level = serializers.ChoiceField(Level.choices, default=Level.TRADER.value)
    is_supervising = serializers.BooleanField(default=False)
    accounts = _some(Account.choices, default=[Account.OWN.value])
    employment = serializers.ChoiceField(Employment.choices, default=Employment.EMPLOYEE.value)
    certificate_number = serializers.CharField(max_length=40)
    knf_licence_number = _text(30)
    licence_exemption = serializers.ChoiceField(
        LicenceExemption.choices, required=False, allow_blank=True
    )
    is_qualified = serializers.BooleanField(
        help_text="The member's statement that it has checked the broker's qualifications."
    )


class MayBeLast(Input):
    even_if_last = serializers.BooleanField(
        default=False, help_text="Go ahead even if no supervising broker is left."
    )


class NewBrokerInput(ForCompany, Named, PersonDetailsInput, TermsInput):
    pass


class NewPersonInput(ForCompany, Named, PersonDetailsInput, DutyInput):
    pass


class AuthorisationInput(TermsInput, MayBeLast):
    pass


class PersonRemovalInput(MayBeLast):
    reason = serializers.CharField(max_length=300)


class DutyEndInput(PersonRemovalInput):
    venue = serializers.ChoiceField(Venue.choices)
    duty = serializers.ChoiceField(Duty.choices)


class RegisterDayInput(ForCompany):
    day = serializers.DateField()


class TrainingInput(Input):
    title = serializers.CharField(max_length=200)
    venues = _some(Venue.choices)
    starts_at = serializers.DateTimeField()
    place = serializers.CharField(max_length=200)
    seats = serializers.IntegerField(min_value=1, max_value=MAX_SEATS)


class EnrolmentInput(ForCompany, Named):
    pass


class ExamResultInput(Input):
    score_percent = serializers.IntegerField(
        min_value=0, max_value=100, allow_null=True, help_text="Null records an absence."
    )


class PaperCertificateInput(Named):
    number = serializers.CharField(max_length=40)
    venues = _some(Venue.choices)
    passed_on = serializers.DateField()
