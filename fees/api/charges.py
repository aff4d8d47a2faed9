from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.api.base import ComputedRoutes, Public, RecordRoutes
from core.filters import IdFilter
from core.models import User
from core.venues import Venue
from fees.filters import ChargeFilter
from fees.models import Charge, Invoice
from fees.selectors import charges
from fees.selectors.access import LEDGER_AND_MEMBERS
from fees.selectors.tariff import tariff
from fees.sources import events


class ChargeSerializer(serializers.ModelSerializer[Charge]):
    arithmetic = serializers.CharField(read_only=True)

    class Meta:
        model = Charge
        fields = read_only_fields = (
            "id", "company", "day", "venue", "market", "fee", "item", "source_key", "subject",
            "trade", "side", "quantity", "unit", "unit_price", "net", "arithmetic", "reverses",
            "invoice", "created_at",
        )  # fmt: skip


class ChargeRouteFilter(ChargeFilter):
    cancellation = IdFilter(method="by_case", help_text="Items 3.1.1 and 3.1.2.")
    company = IdFilter()
    invoice = IdFilter(method="by_invoice")
    trade = IdFilter()
    item = filters.CharFilter()

    def by_case(self, found: QuerySet[Charge], name: str, value: Any) -> QuerySet[Charge]:
        keys = [key.format(int(value)) for key in (events.REQUEST_KEY, events.GRANTED_KEY)]
        return found.filter(source_key__in=keys)

    def by_invoice(self, found: QuerySet[Charge], name: str, value: int) -> QuerySet[Charge]:
        invoice = Invoice.objects.filter(pk=value).first()
        return found & Charge.objects.on(invoice) if invoice else found.none()


class ChargeRoutes(RecordRoutes):
    """Fees in PLN net of VAT, there within seconds of the event. A member sees its own."""

    roles = LEDGER_AND_MEMBERS
    serializer_class = ChargeSerializer
    filterset_class = ChargeRouteFilter

    def visible(self, user: User) -> QuerySet[Charge]:
        return charges.charges(user)


class TariffItemSerializer(serializers.Serializer[Any]):
    venue = serializers.ChoiceField(Venue.choices)
    item = serializers.CharField()
    parameter = serializers.CharField()
    scope = serializers.CharField()
    name = serializers.CharField(source="label")
    value = serializers.DecimalField(None, None)
    unit = serializers.CharField()
    changes_at = serializers.DateTimeField(allow_null=True)
    next_value = serializers.DecimalField(None, None, allow_null=True)


class TariffRoutes(Public, ComputedRoutes):
    """The fees in force, each with its next announced change."""

    serializer_class = TariffItemSerializer

    def rows(self) -> Sequence[Any]:
        return tariff()
