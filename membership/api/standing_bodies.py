"""What the routes on a member's standing take."""

from rest_framework import serializers

from core.api.base import Input
from core.venues import Market
from instruments.models import Instrument
from membership.models import Ground, Revocation, Suspension


def words() -> serializers.CharField:
    return serializers.CharField(max_length=4000)


class ReasonsInput(Input):
    reason = serializers.CharField(source="reasons", max_length=4000)


class RemedyCallInput(ReasonsInput):
    ground = serializers.ChoiceField(Ground.choices)
    demand = words()
    days = serializers.IntegerField(required=False)


class RemedyAnswerInput(Input):
    text = words()
    scan = serializers.FileField(required=False)


class FineInput(ReasonsInput):
    amount = serializers.DecimalField(max_digits=12, decimal_places=2)


class ScopeInput(ReasonsInput):
    markets = serializers.ListField(
        child=serializers.ChoiceField(Market.choices), required=False, max_length=len(Market)
    )
    starts_at = serializers.DateTimeField(required=False)


class SuspensionTermsInput(ScopeInput):
    last_day = serializers.DateField()
    remedy_on = serializers.DateField(required=False)
    instruments = serializers.ListField(
        child=serializers.SlugRelatedField("code", queryset=Instrument.objects.all()),
        required=False,
        max_length=200,
    )


class UrgentSuspensionInput(SuspensionTermsInput):
    ground = serializers.ChoiceField(Ground.choices)


class UncalledSuspensionInput(UrgentSuspensionInput):
    procedure = serializers.ChoiceField(Suspension.Procedure.choices)


class SuspensionRequestInput(Input):
    until = serializers.DateTimeField()
    reason = words()


class RevocationInput(ScopeInput):
    ground = serializers.ChoiceField(Revocation.Ground.choices)
    ends_membership = serializers.BooleanField()


class LastDayInput(Input):
    last_day = serializers.DateField(required=False)


class ResignationInput(LastDayInput):
    scan = serializers.FileField(required=False)
