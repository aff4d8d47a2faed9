"""Filters that the portal and the API share."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters

from core.filters import DayFilter, DaysFilter, FlagWidget
from core.venues import Venue
from fees.choices import Fee
from fees.models import Charge, Invoice
from fees.selectors.invoices import with_status


class ChargeFilter(DaysFilter):
    fee = filters.ChoiceFilter(label=_("Fee"), choices=Fee.choices)
    venue = filters.ChoiceFilter(label=_("Venue"), choices=Venue.choices)
    is_invoiced = filters.BooleanFilter(
        label=_("Invoiced"), method="by_invoiced", widget=FlagWidget
    )

    def by_invoiced(self, charges: QuerySet[Charge], name: str, value: bool) -> QuerySet[Charge]:
        return charges.filter(invoice__isnull=not value)


class InvoiceFilter(filters.FilterSet):
    kind = filters.ChoiceFilter(label=_("Kind"), choices=Invoice.Kind.choices)
    state = filters.ChoiceFilter(
        label=_("Payment"), choices=Invoice.Status.choices, method="by_status"
    )
    issued_from = DayFilter("issued_on", "gte", label=_("Issued from"))
    issued_to = DayFilter("issued_on", "lte", label=_("Issued until"))

    def by_status(self, invoices: QuerySet[Invoice], name: str, value: Any) -> QuerySet[Invoice]:
        return with_status(invoices, value)
