from decimal import Decimal
from typing import Self

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models import Company
from core.models.base import Workflow, append_only, never_removed, transition
from core.text import show
from fees.models import fields


class PaymentQuerySet(models.QuerySet["Payment"]):
    def with_remainder(self) -> Self:
        """Adds `remainder`: what has neither paid an invoice nor been refunded."""
        used = fields.total(Allocation.objects.all(), "payment", "amount")
        return self.annotate(remainder=F("amount") - used)

    def credit(self) -> Self:
        """Members' overpayments, oldest first."""
        booked = self.filter(state=Payment.State.BOOKED).with_remainder()
        return booked.filter(Q(remainder__gt=0)).order_by("received_on", "id")


class Payment(Workflow):
    """One incoming transfer from a bank statement."""

    class State(models.TextChoices):
        UNCLEAR = "unclear", pgettext_lazy("payment", "to be explained")
        BOOKED = "booked", pgettext_lazy("payment", "booked")
        SET_ASIDE = "set_aside", pgettext_lazy("payment", "set aside")

    class Doubt(models.TextChoices):
        UNKNOWN = "unknown", _("Neither the title nor the payer points to an invoice.")
        AMOUNT = "amount", _("The payer is known, but the amount fits none of its invoices.")
        OTHER_PAYER = "other_payer", _("The title names an invoice of another company.")
        PAID = "paid", _("The title names an invoice that is already paid.")
        UNDONE = "undone", _("The earlier booking was undone.")

    tones = {State.UNCLEAR: "waiting", State.BOOKED: "good"}

    state = FSMField(_("state"), choices=State, default=State.UNCLEAR, protected=True)
    received_on = models.DateField(_("received on"))
    amount = fields.money(_("amount"))
    payer_name = models.CharField(_("payer"), max_length=300, blank=True)
    payer_account = models.CharField(_("payer's account"), max_length=40, blank=True, db_index=True)
    title = models.CharField(_("transfer title"), max_length=1000, blank=True)
    bank_reference = models.CharField(_("bank's reference"), max_length=100, blank=True)
    # Transfers that are alike in day, amount, account and title are told apart by their ordinal.
    fingerprint = models.CharField(max_length=64)
    ordinal = models.PositiveIntegerField()
    imported_at = models.DateTimeField(_("imported at"), default=timezone.now)

    # While the payment is unclear, this is only a suggestion.
    company = models.ForeignKey(
        Company, models.PROTECT, "payments", verbose_name=_("company"), null=True, blank=True
    )
    doubt = models.CharField(_("what is unclear"), max_length=20, choices=Doubt, blank=True)

    objects = PaymentQuerySet.as_manager()

    # From `with_remainder`.
    remainder: Decimal

    class Meta:
        verbose_name = _("payment")
        verbose_name_plural = _("payments")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["fingerprint", "ordinal"], name="payment_once"),
            models.CheckConstraint(condition=Q(amount__gt=0), name="payment_is_incoming"),
            models.CheckConstraint(
                condition=~Q(state="booked", company=None), name="booked_payment_has_company"
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="as_received", exclude=["state", "company", "doubt"]),
            *never_removed(),
        ]

    def __str__(self) -> str:
        values = {"amount": show(self.amount), "day": self.received_on.isoformat()}
        return gettext("%(amount)s PLN of %(day)s") % values

    def get_absolute_url(self) -> str:
        return reverse("payment-detail", args=[self.pk])

    @transition(state, State.UNCLEAR, State.BOOKED, label=_("Booked the payment"))
    def book(self) -> None: ...

    @transition(state, State.UNCLEAR, State.SET_ASIDE, label=_("Set the payment aside"))
    def set_aside(self) -> None: ...

    @transition(state, [State.BOOKED, State.SET_ASIDE], State.UNCLEAR, label=_("Undid the booking"))
    def reopen(self) -> None: ...


class Allocation(models.Model):
    """A part of a payment that pays an invoice or, with no invoice, was refunded.

    A negative amount takes an earlier allocation back.
    """

    payment = models.ForeignKey(Payment, models.PROTECT, "allocations", verbose_name=_("payment"))
    invoice = models.ForeignKey(
        "fees.Invoice",
        models.PROTECT,
        "allocations",
        verbose_name=_("invoice"),
        null=True,
        blank=True,
    )
    amount = fields.money(_("amount"))
    created_at = models.DateTimeField(_("time"), default=timezone.now)

    class Meta:
        ordering = ["id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.invoice}: {self.amount}"


class Reminder(models.Model):
    invoice = models.ForeignKey("fees.Invoice", models.PROTECT, "reminders", db_index=False)
    ordinal = models.PositiveSmallIntegerField(_("No."))
    sent_on = models.DateField(_("sent on"))
    amount = fields.money(_("left to pay"))

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["invoice", "ordinal"], name="reminder_once")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.invoice}: {self.ordinal}"
