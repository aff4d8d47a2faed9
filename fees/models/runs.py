from decimal import Decimal

import pgtrigger
from django.db import models
from django.db.models import Q, Value
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models import Company
from core.models.base import Workflow, frozen_when, transition
from core.text import in_active_language
from fees import months
from fees.models import fields
from fees.models.invoices import Invoice


class BillingRun(Workflow):
    """The invoicing of a month, and of whatever earlier months have left."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("billing", "preview")
        APPROVED = "approved", pgettext_lazy("billing", "being issued")
        FINISHED = "finished", pgettext_lazy("billing", "finished")
        DISCARDED = "discarded", pgettext_lazy("billing", "discarded")

    OPEN = (State.DRAFT, State.APPROVED)
    tones = {**dict.fromkeys(OPEN, "waiting"), State.FINISHED: "good"}

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    month = models.DateField(_("month"))
    # What was approved is what was previewed: later charges wait for the next run.
    last_charge_id = models.BigIntegerField()
    prepared_at = models.DateTimeField(_("prepared at"), default=timezone.now)
    approved_at = models.DateTimeField(_("approved at"), null=True, blank=True)
    finished_at = models.DateTimeField(_("finished at"), null=True, blank=True)

    class Meta:
        verbose_name = _("billing run")
        verbose_name_plural = _("billing runs")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                Value(1), condition=Q(state__in=["draft", "approved"]), name="one_open_billing_run"
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__state__in=["finished", "discarded"]))

    def __str__(self) -> str:
        return gettext("Billing of %(month)s") % {"month": months.name(self.month)}

    @transition(state, State.DRAFT, State.APPROVED, label=_("Approved the billing run"))
    def approve(self) -> None: ...

    @transition(state, State.APPROVED, State.FINISHED, label=_("Finished the billing run"))
    def finish(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Discarded the billing run"))
    def discard(self) -> None: ...


class BillingItem(models.Model):
    """One invoice of a run, as previewed, and what became of it."""

    run = models.ForeignKey(BillingRun, models.PROTECT, "items", db_index=False)
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("company"))
    month = models.DateField(_("month"))
    charge_count = models.PositiveIntegerField(_("charges"))
    net = fields.money(_("net"))
    vat = fields.money("VAT")
    is_done = models.BooleanField(default=False)
    invoice = models.OneToOneField(
        Invoice, models.PROTECT, related_name="+", verbose_name=_("invoice"), null=True, blank=True
    )
    # Why no invoice was issued, in each language.
    problems = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["run", "company", "month"], name="billing_item")
        ]

    def __str__(self) -> str:
        return f"{self.company}, {months.name(self.month)}"

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat

    @property
    def problem(self) -> str:
        return in_active_language(self.problems) if self.problems else ""
