import json

import pgtrigger
from django.db import models
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core import encryption
from core.models import Company, Document, User
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Market, Venue
from oversight.long_codes import LONG_CODE_LENGTH, Coding, Holder, LongCode, Marks
from oversight.models.reports import ReportingPeriod
from trading.models import Order, OrderEvent

# A broker's login may serve as a short code, and may be as long as an e-mail address.
SHORT_CODE_LENGTH = 254


class ShortCode(models.Model):
    """A member's name in its orders for a client, a person or an algorithm."""

    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    code = models.CharField(_("short code"), max_length=SHORT_CODE_LENGTH)
    holder = models.CharField(_("stands for"), max_length=10, choices=Holder)
    # An LEI or an algorithm's id. All that is known of a person is in `personal_data`.
    long_code = models.CharField(_("long code"), max_length=LONG_CODE_LENGTH, blank=True)
    personal_data = models.BinaryField(default=b"")
    has_particulars = models.BooleanField(_("name and date of birth given"), default=False)
    defined_at = models.DateTimeField(_("defined at"), default=timezone.now)
    withdrawn_at = models.DateTimeField(_("withdrawn at"), null=True, blank=True)

    class Meta:
        verbose_name = _("short code")
        verbose_name_plural = _("short codes")
        ordering = ["code"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "code"], condition=Q(withdrawn_at=None), name="short_code_once"
            ),
            models.CheckConstraint(
                condition=~Q(holder="person") | Q(long_code=""), name="person_never_in_the_clear"
            ),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("short-code-detail", args=[self.pk])

    @property
    def is_personal(self) -> bool:
        return self.holder == Holder.PERSON

    def meaning(self) -> LongCode:
        """Whoever shows a person's to a user logs the reading: see `services.short_codes`."""
        if not self.is_personal:
            return LongCode(self.long_code)
        return LongCode(**json.loads(encryption.decrypt(self.personal_data, context=self._owner)))

    def set_meaning(self, holder: str, meaning: LongCode) -> None:
        self.holder, self.defined_at = holder, timezone.now()
        self.long_code, self.personal_data = meaning.long_code, b""
        self.has_particulars = meaning.is_complete
        if self.is_personal:
            content = json.dumps(vars(meaning)).encode()
            self.long_code = ""
            self.personal_data = encryption.encrypt(content, context=self._owner)

    @property
    def _owner(self) -> str:
        return f"short code {self.company_id} {self.code}"


class OrderReport(Workflow):
    """One member's orders in one session, which it checks, corrects and approves."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("order report", "to be approved")
        APPROVED = "approved", pgettext_lazy("order report", "approved")
        FINAL = "final", pgettext_lazy("order report", "final")

    tones = {State.DRAFT: "waiting", State.APPROVED: "waiting", State.FINAL: "good"}

    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    period = models.ForeignKey(
        ReportingPeriod, models.PROTECT, "order_reports", verbose_name=_("session day")
    )
    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    order_count = models.PositiveIntegerField(_("number of orders"))
    due_at = models.DateTimeField(_("approve by"))
    approved_at = models.DateTimeField(_("approved at"), null=True, blank=True)
    approved_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("approved by"), null=True, blank=True
    )
    # The long codes and corrections as approved, encrypted. The files are made from these alone.
    approved_coding = models.BinaryField(default=b"")
    orders_file = models.ForeignKey(Document, models.PROTECT, "+", null=True, blank=True)
    transactions_file = models.ForeignKey(Document, models.PROTECT, "+", null=True, blank=True)
    # What `transactions_file` reflects.
    period_version = models.PositiveSmallIntegerField(default=0)
    cancelled_trades = models.PositiveIntegerField(_("cancelled trades"), default=0)

    class Meta:
        verbose_name = _("order report")
        verbose_name_plural = _("order reports")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["period", "company"], name="one_order_report"),
            models.CheckConstraint(
                condition=Q(transactions_file=None) | Q(approved_at__isnull=False),
                name="transactions_only_after_approval",
            ),
        ]
        triggers = frozen_when(
            pgtrigger.Q(old__approved_at__isnull=False),
            but=[
                "state", "orders_file_id", "transactions_file_id", "period_version",
                "cancelled_trades",
            ],
        )  # fmt: skip

    def __str__(self) -> str:
        return gettext("Order report %(session)s") % {"session": self.period}

    def get_absolute_url(self) -> str:
        return reverse("order-report-detail", args=[self.pk])

    @transition(state, State.DRAFT, State.APPROVED, label=_("Approved the order report"))
    def approve(self) -> None:
        self.approved_at = timezone.now()

    @transition(state, State.APPROVED, State.FINAL, label=_("Made the final reports"))
    def finish(self) -> None:
        pass

    @property
    def venue(self) -> Venue:
        return Market(self.period.market).venue

    @property
    def events(self) -> QuerySet[OrderEvent]:
        return self.period.events.filter(order__company=self.company_id)

    @property
    def orders(self) -> QuerySet[Order]:
        return self.period.orders.filter(company=self.company_id)

    def coding(self) -> Coding:
        return Coding.from_json(encryption.decrypt(self.approved_coding, context=self._owner))

    def freeze(self, coding: Coding) -> None:
        self.approved_coding = encryption.encrypt(coding.to_json(), context=self._owner)

    @property
    def _owner(self) -> str:
        return f"order report {self.pk}"


class Correction(models.Model):
    """An order's marks as they should have been. The order itself never changes."""

    report = models.ForeignKey(OrderReport, models.PROTECT, "corrections")
    order = models.ForeignKey(Order, models.PROTECT, "+", verbose_name=_("order"))
    client_code = models.CharField(
        _("client's short code"), max_length=SHORT_CODE_LENGTH, blank=True
    )
    decision_code = models.CharField(_("decision short code"), max_length=SHORT_CODE_LENGTH)
    execution_code = models.CharField(_("execution short code"), max_length=SHORT_CODE_LENGTH)
    hedging = models.BooleanField(_("hedging order"))
    reason = models.TextField(_("reason"))
    made_at = models.DateTimeField(_("time"), default=timezone.now)
    made_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("who"))

    class Meta:
        ordering = ["id"]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.order)

    @property
    def marks(self) -> Marks:
        return Marks(self.client_code, self.decision_code, self.execution_code, self.hedging)
