from django.db.models import QuerySet
from django.http import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.base import DocumentUrlField, Input, RecordRoutes, creation, step
from core.api.files import format_asked, table_download
from core.filters import IdFilter
from core.models import User
from fees.api.fields import Money, Month
from fees.filters import InvoiceFilter
from fees.models import BillingItem, BillingRun, Invoice, InvoiceLine, KsefSubmission
from fees.selectors import invoices as selectors
from fees.selectors.access import LEDGER_AND_MEMBERS, LEDGER_READERS
from fees.services import billing, invoices, ksef, reminders


class LineSerializer(serializers.ModelSerializer[InvoiceLine]):
    class Meta:
        model = InvoiceLine
        fields = read_only_fields = (
            "position", "venue", "fee", "item", "description", "quantity", "unit", "unit_price",
            "net",
        )  # fmt: skip


class KsefSerializer(serializers.ModelSerializer[KsefSubmission]):
    receipt = DocumentUrlField(source="receipt_id")

    class Meta:
        model = KsefSubmission
        fields = read_only_fields = ("state", "ksef_number", "receipt")


class InvoiceSerializer(serializers.ModelSerializer[Invoice]):
    lines = LineSerializer(many=True, read_only=True)
    state = serializers.ChoiceField(Invoice.Status.choices, source="status", read_only=True)
    paid = Money()
    outstanding = Money(help_text="With its corrections, which have none of their own.")
    pdf = DocumentUrlField(source="latest_pdf_id")
    xml = DocumentUrlField(source="xml_id")
    ksef = KsefSerializer(source="submission", read_only=True, allow_null=True)

    class Meta:
        model = Invoice
        fields = read_only_fields = (
            "id", "kind", "number", "company", "buyer", "issued_on", "period_start", "period_end",
            "due_on", "taxation", "vat_rate", "net", "vat", "gross", "state", "paid",
            "outstanding", "corrects", "reason", "lines", "pdf", "xml", "ksef",
        )  # fmt: skip


class InvoiceRouteFilter(InvoiceFilter):
    number = filters.CharFilter()
    company = IdFilter()
    corrects = IdFilter()


class InvoiceCorrectionInput(Input):
    reason = serializers.CharField(max_length=256)
    rebill = serializers.BooleanField(default=False)


class LineCorrectionInput(Input):
    position = serializers.IntegerField(min_value=1)
    unit_price = serializers.DecimalField(max_digits=22, decimal_places=8)
    reason = serializers.CharField(max_length=256)


class Receivables(RecordRoutes):
    roles = LEDGER_AND_MEMBERS
    serializer_class = InvoiceSerializer
    filterset_class = InvoiceRouteFilter
    remind = step(reminders.remind, name="remind")

    def visible(self, user: User) -> QuerySet[Invoice]:
        return selectors.invoices(user).prefetch_related("lines")


class InvoiceRoutes(Receivables):
    """VAT invoices and their corrections. A member sees its own."""

    send = step(ksef.send_to_ksef, name="send")

    def visible(self, user: User) -> QuerySet[Invoice]:
        return super().visible(user).exclude(kind=Invoice.Kind.DEBIT_NOTE)

    @extend_schema(request=InvoiceCorrectionInput, responses={201: InvoiceSerializer})
    @action(["post"], detail=True)
    def correct(self, request: Request, pk: str) -> Response:
        """Correct the invoice to zero. With `rebill` the next run invoices its charges again."""
        invoice, body = self.get_object(), self.read(InvoiceCorrectionInput)
        return self.reply(invoices.correct_to_zero(invoice, actor=self.user, **body), 201)

    @extend_schema(request=LineCorrectionInput, responses={201: InvoiceSerializer})
    @action(["post"], detail=True, url_path="correct-line")
    def correct_line(self, request: Request, pk: str) -> Response:
        """Lower the net unit price of the line at `position`. Zero withdraws the line."""
        invoice, body = self.get_object(), self.read(LineCorrectionInput)
        return self.reply(invoices.correct_line(invoice, actor=self.user, **body), 201)

    @table_download(detail=True)
    def details(self, request: Request, pk: str) -> HttpResponseBase:
        """The invoice charge by charge, as CSV or XLSX."""
        return selectors.details_file(self.get_object(), format_asked(request))


class DebitNoteRoutes(Receivables):
    """Debit notes for fines. They have no VAT and no XML."""

    def visible(self, user: User) -> QuerySet[Invoice]:
        return super().visible(user).filter(kind=Invoice.Kind.DEBIT_NOTE)


class BillingItemSerializer(serializers.ModelSerializer[BillingItem]):
    month = Month(read_only=True)
    gross = Money()
    problem = serializers.CharField(read_only=True)

    class Meta:
        model = BillingItem
        fields = read_only_fields = (
            "company", "month", "charge_count", "net", "vat", "gross", "invoice", "problem",
        )  # fmt: skip


class BillingRunSerializer(serializers.ModelSerializer[BillingRun]):
    month = Month(read_only=True)
    planned = serializers.IntegerField(read_only=True)
    issued = serializers.IntegerField(read_only=True)
    net = Money()
    vat = Money()
    items = BillingItemSerializer(many=True, read_only=True)

    class Meta:
        model = BillingRun
        fields = read_only_fields = (
            "id", "state", "month", "planned", "issued", "net", "vat", "prepared_at",
            "approved_at", "finished_at", "items",
        )  # fmt: skip


class MonthInput(Input):
    month = Month()


class BillingRunRoutes(RecordRoutes):
    """The monthly runs, each with its preview and its progress."""

    roles = LEDGER_READERS
    serializer_class = BillingRunSerializer
    create = creation(billing.prepare_run, MonthInput)
    approve = step(billing.approve_run, name="approve")
    discard = step(billing.discard_run, name="discard")

    def visible(self, user: User) -> QuerySet[BillingRun]:
        return selectors.billing_runs(user).prefetch_related("items")
