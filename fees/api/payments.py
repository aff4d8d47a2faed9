from typing import Any

from django.db.models import Prefetch, QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from core.actors import require
from core.api.base import Input, ReasonInput, RecordRoutes, step
from core.filters import DayFilter, IdFilter
from core.models import Company, User
from core.roles import Role
from fees.api.fields import Money
from fees.models import Allocation, Invoice, Payment
from fees.selectors import invoices as selectors
from fees.selectors.access import LEDGER_AND_MEMBERS
from fees.services import payments


class AllocationSerializer(serializers.ModelSerializer[Allocation]):
    class Meta:
        model = Allocation
        fields = read_only_fields = ("invoice", "amount", "created_at")


class PaymentSerializer(serializers.ModelSerializer[Payment]):
    remainder = Money()
    allocations = AllocationSerializer(many=True, read_only=True)

    class Meta:
        model = Payment
        fields = read_only_fields = (
            "id", "state", "received_on", "amount", "payer_name", "payer_account", "title",
            "bank_reference", "company", "doubt", "remainder", "allocations",
        )  # fmt: skip


class PaymentFilter(filters.FilterSet):
    company = IdFilter()
    received_from = DayFilter("received_on", "gte")
    received_to = DayFilter("received_on", "lte")


class BookingInput(Input):
    company = serializers.PrimaryKeyRelatedField(queryset=Company.objects.all())
    invoices = serializers.PrimaryKeyRelatedField(
        queryset=Invoice.objects.all(), many=True, required=False
    )


class PaymentRoutes(RecordRoutes):
    """Incoming transfers. A member sees those that are booked as its own."""

    roles = LEDGER_AND_MEMBERS
    serializer_class = PaymentSerializer
    filterset_class = PaymentFilter
    book = step(payments.book_payment, BookingInput, name="book")
    set_aside = step(payments.set_aside, ReasonInput, name="set_aside")
    undo = step(payments.undo_booking, ReasonInput, name="undo")
    refund = step(payments.record_refund, name="refund")

    def read(self, body: Any) -> Any:
        # Before the ids are looked up, so that a member cannot tell which exist.
        require(self.user, Role.FINANCE)
        return super().read(body)

    def visible(self, user: User) -> QuerySet[Payment]:
        parts = Prefetch("allocations", selectors.allocations(user))
        return selectors.payments(user).prefetch_related(parts)
