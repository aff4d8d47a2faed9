from collections.abc import Sequence
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from core.api.base import ComputedRoutes, Input, Routes
from core.api.files import FILE, AnyAccept
from core.tables import FORMATS
from core.venues import Venue
from fees.api.fields import Money, Month
from fees.choices import Fee
from fees.selectors import reports
from fees.selectors.access import REPORT_READERS


class AgeingSerializer(serializers.Serializer[Any]):
    company = serializers.IntegerField(source="company.pk")
    company_name = serializers.CharField(source="company.name")
    not_due = Money()
    days_1_30 = Money()
    days_31_60 = Money()
    days_61_90 = Money()
    over_90 = Money()
    total = Money()
    credit = Money()


class AgeingRoutes(ComputedRoutes):
    """What each company owes today, by days overdue."""

    roles = REPORT_READERS
    serializer_class = AgeingSerializer

    def rows(self) -> Sequence[Any]:
        return reports.ageing()


class RevenueSerializer(serializers.Serializer[Any]):
    month = Month()
    venue = serializers.ChoiceField(Venue.choices)
    fee = serializers.ChoiceField(Fee.choices)
    net = Money()


class RevenueRoutes(ComputedRoutes):
    """Net sales of the last twelve months, by month, venue and fee."""

    roles = REPORT_READERS
    serializer_class = RevenueSerializer

    def rows(self) -> Sequence[Any]:
        return reports.revenue()


class RegisterQuery(Input):
    month = Month()
    file_format = serializers.ChoiceField(list(FORMATS), default="csv")


class SalesRegisterRoutes(Routes):
    """The invoices and corrections issued in a month, as CSV or XLSX."""

    roles = REPORT_READERS
    content_negotiation_class = AnyAccept
    pagination_class = None
    filter_backends = ()

    @extend_schema(parameters=[RegisterQuery], responses=FILE)
    def list(self, request: Request) -> HttpResponseBase:
        asked = self.asked(RegisterQuery)
        return reports.sales_register_file(asked["month"], asked["file_format"])
