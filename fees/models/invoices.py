from decimal import Decimal
from typing import Self

import pgtrigger
from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.calendar import today
from core.models import Company, Document
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Venue
from fees.choices import Fee, Taxation, Unit
from fees.models import fields
from fees.models.fields import ZERO
from fees.models.payments import Allocation


class InvoiceQuerySet(models.QuerySet["Invoice"]):
    def with_balance(self) -> Self:
        """Adds `owed`, `paid` and `outstanding`. A correction counts in the invoice it corrects."""
        corrected = F("gross") + fields.total(Invoice.objects.all(), "corrects", "gross")
        return self.annotate(
            owed=Case(When(corrects=None, then=corrected), default=Value(ZERO)),
            paid=fields.total(Allocation.objects.all(), "invoice", "amount"),
            outstanding=F("owed") - F("paid"),
        )

    def unpaid(self) -> Self:
        """Oldest debt first."""
        return self.with_balance().filter(Q(outstanding__gt=0)).order_by("due_on", "id")

    def overdue(self) -> Self:
        return self.unpaid().filter(due_on__lt=today())


class Invoice(models.Model):
    """A frozen copy of both parties and the lines. Only a correction changes what it says."""

    class Kind(models.TextChoices):
        INVOICE = "invoice", _("Invoice")
        CORRECTION = "correction", _("Correcting invoice")
        DEBIT_NOTE = "debit_note", _("Debit note")

    class Status(models.TextChoices):
        UNPAID = "unpaid", pgettext_lazy("invoice", "unpaid")
        PART_PAID = "part_paid", pgettext_lazy("invoice", "part-paid")
        OVERDUE = "overdue", pgettext_lazy("invoice", "overdue")
        PAID = "paid", pgettext_lazy("invoice", "paid")
        NOTHING_DUE = "nothing_due", pgettext_lazy("invoice", "nothing to pay")

    SERIES = {Kind.INVOICE: "FV", Kind.CORRECTION: "FK", Kind.DEBIT_NOTE: "NO"}

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    number = models.CharField(_("number"), max_length=30, unique=True)
    company = models.ForeignKey(Company, models.PROTECT, "invoices", verbose_name=_("company"))
    seller = models.JSONField(_("seller"))
    buyer = models.JSONField(_("buyer"))

    issued_at = models.DateTimeField(_("issued at"), default=timezone.now)
    issued_on = models.DateField(_("date of issue"), db_index=True)
    period_start = models.DateField(_("period from"))
    period_end = models.DateField(_("period until"))
    due_on = models.DateField(_("due date"))

    taxation = models.CharField(_("taxation"), max_length=10, choices=Taxation)
    vat_rate = models.PositiveSmallIntegerField(_("VAT rate (%)"), null=True, blank=True)
    net = fields.money(_("net"))
    vat = fields.money("VAT")
    gross = fields.money(_("gross"))

    corrects = models.ForeignKey(
        "self",
        models.PROTECT,
        "corrections",
        verbose_name=_("corrects the invoice"),
        null=True,
        blank=True,
    )
    reason = models.CharField(_("reason"), max_length=256, blank=True)
    xml = models.ForeignKey(Document, models.PROTECT, "+", null=True, blank=True)
    # Set last, in the transaction that issues the invoice. From then on the row is frozen.
    pdf = models.ForeignKey(Document, models.PROTECT, "+", null=True, blank=True)

    objects = InvoiceQuerySet.as_manager()

    # From `with_balance`.
    owed: Decimal
    paid: Decimal
    outstanding: Decimal

    class Meta:
        verbose_name = _("invoice")
        verbose_name_plural = _("invoices")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(condition=Q(gross=F("net") + F("vat")), name="invoice_adds_up"),
            models.CheckConstraint(
                condition=Q(kind="correction") ^ Q(corrects=None), name="correction_has_invoice"
            ),
            models.CheckConstraint(
                condition=Q(taxation="domestic") ^ Q(vat_rate=None, vat=0), name="vat_is_domestic"
            ),
        ]
        triggers = frozen_when(pgtrigger.Q(old__pdf__isnull=False))

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("invoice-detail", args=[self.pk])

    @property
    def status(self) -> Status:
        if not self.owed:
            return self.Status.NOTHING_DUE
        if self.outstanding <= 0:
            return self.Status.PAID
        if self.due_on < today():
            return self.Status.OVERDUE
        return self.Status.PART_PAID if self.paid else self.Status.UNPAID

    @property
    def submission(self) -> "KsefSubmission | None":
        return getattr(self, "ksef", None)

    @property
    def ksef_number(self) -> str:
        return self.submission.ksef_number if self.submission else ""

    @property
    def latest_pdf_id(self) -> int | None:
        """The copy that bears the KSeF number, once there is one."""
        return (self.submission and self.submission.pdf_id) or self.pdf_id


class InvoiceLine(models.Model):
    """The charges of one fee at one price. A correction's lines are differences."""

    invoice = models.ForeignKey(Invoice, models.PROTECT, "lines", db_index=False)
    position = models.PositiveIntegerField(_("No."))
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    fee = models.CharField(_("fee"), max_length=30, choices=Fee)
    item = models.CharField(_("tariff item"), max_length=10, blank=True)
    description = models.CharField(_("description"), max_length=512)
    quantity = models.BigIntegerField(_("quantity"))
    unit = models.CharField(_("unit"), max_length=10, choices=Unit)
    unit_price = fields.unit_price(_("unit price"))
    net = fields.money(_("net"))

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["invoice", "position"], name="invoice_line")]
        triggers = [
            *append_only(),
            pgtrigger.Trigger(
                name="no_late_line",
                when=pgtrigger.Before,
                operation=pgtrigger.Insert,
                func="""
                    IF (SELECT pdf_id FROM fees_invoice WHERE id = NEW.invoice_id) IS NOT NULL THEN
                        RAISE EXCEPTION 'pgtrigger: Cannot add a line to an issued invoice';
                    END IF;
                    RETURN NEW;
                """,
            ),
        ]

    def __str__(self) -> str:
        return self.description

    @property
    def price(self) -> Decimal:
        return fields.trimmed(self.unit_price)


class KsefSubmission(Workflow):
    """An invoice on its way to KSeF. Every step is stored, so any worker can take the next."""

    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("KSeF", "to be sent")
        SENT = "sent", pgettext_lazy("KSeF", "sent")
        ACCEPTED = "accepted", pgettext_lazy("KSeF", "accepted")
        REJECTED = "rejected", pgettext_lazy("KSeF", "rejected")

    UNDER_WAY = (State.WAITING, State.SENT)
    tones = {
        **dict.fromkeys(UNDER_WAY, "waiting"),
        State.ACCEPTED: "good",
        State.REJECTED: "bad",
    }

    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="ksef")
    state = FSMField(_("state"), choices=State, default=State.WAITING, protected=True)
    failures = models.PositiveIntegerField(_("failed attempts"), default=0)
    next_attempt_at = models.DateTimeField(_("next attempt"), default=timezone.now)
    last_error = models.TextField(_("last error"), blank=True)
    session_reference = models.CharField(max_length=100, blank=True)
    invoice_reference = models.CharField(max_length=100, blank=True)
    ksef_number = models.CharField(_("KSeF number"), max_length=40, blank=True)
    receipt = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("receipt (UPO)"), null=True, blank=True
    )
    pdf = models.ForeignKey(Document, models.PROTECT, "+", null=True, blank=True)

    class Meta:
        verbose_name = _("submission to KSeF")
        triggers = frozen_when(pgtrigger.Q(old__state="accepted"))

    def __str__(self) -> str:
        return f"KSeF: {self.invoice}"

    @transition(state, State.WAITING, State.SENT, label=_("Sent the invoice to KSeF"))
    def send(self) -> None: ...

    @transition(state, State.SENT, State.ACCEPTED, label=_("KSeF accepted the invoice"))
    def accept(self) -> None: ...

    @transition(state, State.SENT, State.REJECTED, label=_("KSeF rejected the invoice"))
    def reject(self) -> None: ...

    @transition(
        state, [State.SENT, State.REJECTED], State.WAITING, label=_("Queued the invoice again")
    )
    def requeue(self) -> None: ...
