from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import ComputedRoutes, Input, RecordRoutes, Routes, creation, step
from core.api.files import download, format_asked, table_download
from core.filters import DayFilter, IdFilter
from core.models import AuditEntry, User
from core.roles import Role
from core.venues import Market
from oversight.long_codes import LONG_CODE_LENGTH, NAME_LENGTH, Holder, Use
from oversight.models import OrderReport, ShortCode
from oversight.models.mifid import SHORT_CODE_LENGTH
from oversight.selectors import mifid
from oversight.services import order_reports, short_codes


class ShortCodeSerializer(serializers.ModelSerializer[ShortCode]):
    class Meta:
        model = ShortCode
        fields = read_only_fields = ("id", "company", "code", "holder", "long_code", "defined_at")
        extra_kwargs = {"long_code": {"help_text": "Empty for a person: see `long-code/`."}}


class LongCodeSerializer(serializers.Serializer[Any]):
    long_code = serializers.CharField()
    first_name = serializers.CharField()
    surname = serializers.CharField()
    birth_date = serializers.CharField()


class MeaningInput(Input):
    holder = serializers.ChoiceField(Holder.choices)
    long_code = serializers.CharField(max_length=LONG_CODE_LENGTH)
    first_name = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_blank=True)
    surname = serializers.CharField(max_length=NAME_LENGTH, required=False, allow_blank=True)
    birth_date = serializers.DateField(required=False, allow_null=True)


class ShortCodeInput(MeaningInput):
    code = serializers.CharField(max_length=SHORT_CODE_LENGTH)


class ShortCodeFilter(filters.FilterSet):
    company = IdFilter()
    code = filters.CharFilter()
    holder = filters.ChoiceFilter(choices=Holder.choices)


class ShortCodeRoutes(RecordRoutes):
    """A member's short codes. No list or reply to a change holds personal data."""

    roles = mifid.READERS
    serializer_class = ShortCodeSerializer
    filterset_class = ShortCodeFilter
    create = creation(short_codes.define, ShortCodeInput)
    redefine = step(short_codes.redefine, MeaningInput, name="redefine")

    def visible(self, user: User) -> QuerySet[ShortCode]:
        return mifid.short_codes(user)

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Give up a short code and erase its personal data."""
        short_codes.withdraw(self.get_object(), actor=self.user)
        return Response(status=204)

    @extend_schema(responses=LongCodeSerializer)
    @action(detail=True, url_path="long-code")
    def long_code(self, request: Request, pk: str) -> Response:
        """What the code stands for. Reading a person's is logged."""
        meaning = short_codes.reveal(self.get_object(), actor=self.user)
        return Response(LongCodeSerializer(meaning).data, headers={"Cache-Control": "no-store"})

    @extend_schema(filters=False)
    @table_download(detail=False)
    def file(self, request: Request) -> HttpResponseBase:
        """Every code with its long code, as the import reads it. The reading is logged."""
        return short_codes.export(file_format=format_asked(request), actor=self.user)


class UndefinedCodeSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    use = serializers.ChoiceField(Use.choices)
    fault = serializers.ChoiceField(mifid.Fault.choices)
    orders = serializers.IntegerField()


class UndefinedCodeRoutes(ComputedRoutes):
    """Short codes that the caller's orders use, and that would stop a report's approval."""

    roles = {Role.MEMBER}
    serializer_class = UndefinedCodeSerializer

    def rows(self) -> Iterable[mifid.Gap]:
        return mifid.open_gaps(self.user)


class OrderReportSerializer(serializers.ModelSerializer[OrderReport]):
    market = serializers.ChoiceField(Market.choices, source="period.market", read_only=True)
    day = serializers.DateField(source="period.day", read_only=True)
    state = serializers.ChoiceField(OrderReport.State.choices, read_only=True)

    class Meta:
        model = OrderReport
        fields = read_only_fields = (
            "id", "company", "market", "day", "state", "order_count", "due_at", "approved_at",
            "cancelled_trades",
        )  # fmt: skip


class OrderReportFilter(filters.FilterSet):
    company = IdFilter()
    market = filters.ChoiceFilter("period__market", choices=Market.choices)
    day = DayFilter("period__day")


class OrderCorrectionInput(Input):
    order = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    client_code = serializers.CharField(
        max_length=SHORT_CODE_LENGTH, required=False, allow_blank=True
    )
    decision_code = serializers.CharField(max_length=SHORT_CODE_LENGTH, required=False)
    execution_code = serializers.CharField(max_length=SHORT_CODE_LENGTH, required=False)
    hedging = serializers.BooleanField(required=False)
    reason = serializers.CharField(max_length=4000)


class OrderReportRoutes(RecordRoutes):
    """A member's orders of one session, to check, correct and approve."""

    roles = mifid.READERS
    serializer_class = OrderReportSerializer
    filterset_class = OrderReportFilter
    correct = step(order_reports.correct, OrderCorrectionInput, name="correct")
    approve = step(order_reports.approve, name="approve")

    def visible(self, user: User) -> QuerySet[OrderReport]:
        return mifid.order_reports(user)

    @download
    def orders(self, request: Request, pk: str) -> HttpResponseBase:
        """The order report as CSV, with long codes. The reading is logged."""
        return order_reports.send_orders(self.get_object(), actor=self.user)

    @download
    def transactions(self, request: Request, pk: str) -> HttpResponseBase:
        """The transaction report as CSV, once `state` is `final`. The reading is logged."""
        return order_reports.send_transactions(self.get_object(), actor=self.user)


class ReadingSerializer(serializers.ModelSerializer[AuditEntry]):
    summary = serializers.CharField(read_only=True)

    class Meta:
        model = AuditEntry
        fields = read_only_fields = ("id", "at", "actor", "company", "summary")


class ReadingRoutes(mixins.ListModelMixin, Routes):
    """Who read personal data, and when. A member sees its own people's readings."""

    roles = mifid.LOG_READERS | {Role.MEMBER}
    serializer_class = ReadingSerializer
    filterset_fields = ["company"]

    def visible(self, user: User) -> QuerySet[AuditEntry]:
        return mifid.readings(user)
