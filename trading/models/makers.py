"""Market makers' agreements, and how each was kept (SZO §14–18; RIF 2021 §49; OTF §45)."""

from datetime import timedelta
from decimal import ROUND_DOWN, Decimal

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Company, Document
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Market, Venue
from instruments.models import Instrument

TERMS = ["min_volume", "max_spread", "required_percent", "has_discount"]


class MakerAgreement(Workflow):
    class State(models.TextChoices):
        PROPOSED = "proposed", pgettext_lazy("agreement", "proposed")
        DECLINED = "declined", pgettext_lazy("agreement", "not concluded")
        CONCLUDED = "concluded", pgettext_lazy("agreement", "waiting for the accounts")
        IN_FORCE = "in_force", pgettext_lazy("agreement", "in force")
        SUSPENDED = "suspended", pgettext_lazy("agreement", "suspended")
        TERMINATED = "terminated", pgettext_lazy("agreement", "terminated")

    BINDING = (State.CONCLUDED, State.IN_FORCE, State.SUSPENDED)
    tones = {
        State.PROPOSED: "waiting",
        State.CONCLUDED: "waiting",
        State.IN_FORCE: "good",
        State.SUSPENDED: "bad",
    }

    number = models.CharField(_("number"), max_length=20, blank=True)
    state = FSMField(_("state"), choices=State, default=State.PROPOSED, protected=True)
    company = models.ForeignKey(
        Company, models.PROTECT, "maker_agreements", verbose_name=_("member")
    )
    market = models.CharField(_("market"), max_length=10, choices=Market)
    min_volume = models.PositiveIntegerField(_("minimum volume on each side"))
    max_spread = models.DecimalField(_("maximum spread (PLN)"), max_digits=12, decimal_places=2)
    required_percent = models.PositiveSmallIntegerField(_("required share of the session (%)"))
    has_discount = models.BooleanField(_("in the fee discount scheme"), default=True)
    proposed_at = models.DateTimeField(_("proposed at"), default=timezone.now)
    concluded_at = models.DateTimeField(
        pgettext_lazy("agreement", "concluded at"), null=True, blank=True
    )
    document = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("agreement"), null=True, blank=True
    )
    clearing_accounts = models.CharField(
        _("accounts at the clearing house"), max_length=200, blank=True
    )

    class Meta:
        verbose_name = _("market-making agreement")
        verbose_name_plural = _("market-making agreements")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=~Q(number=""), name="agreement_number"
            ),
            models.CheckConstraint(
                condition=Q(min_volume__gt=0, max_spread__gt=0, required_percent__range=(1, 100)),
                name="agreement_terms_in_range",
            ),
            models.CheckConstraint(
                condition=~Q(state__in=["in_force", "suspended"], clearing_accounts=""),
                name="started_agreement_has_accounts",
            ),
        ]
        triggers = frozen_when(
            ~pgtrigger.Q(old__state="proposed"), but=["state", "clearing_accounts"]
        )

    def __str__(self) -> str:
        return f"{self.number or self.get_market_display()}, {self.company}"

    def get_absolute_url(self) -> str:
        return reverse("maker-agreement-detail", args=[self.pk])

    @property
    def venue(self) -> Venue:
        return Market(self.market).venue

    @property
    def instruments(self) -> list[Instrument]:
        """Lists prefetch `duties__instrument`."""
        return [duty.instrument for duty in self.duties.all()]

    @transition(state, State.PROPOSED, State.CONCLUDED, label=_("Concluded the agreement"))
    def conclude(self) -> None: ...

    @transition(state, State.PROPOSED, State.DECLINED, label=_("Closed the proposal"))
    def decline(self) -> None: ...

    @transition(state, State.CONCLUDED, State.IN_FORCE, label=_("Confirmed the accounts"))
    def start(self) -> None: ...

    @transition(state, State.IN_FORCE, State.SUSPENDED, label=_("Suspended the agreement"))
    def suspend(self) -> None: ...

    @transition(state, State.SUSPENDED, State.IN_FORCE, label=_("Resumed the agreement"))
    def resume(self) -> None: ...

    @transition(state, list(BINDING), State.TERMINATED, label=_("Terminated the agreement"))
    def terminate(self) -> None: ...


class QuotingDuty(models.Model):
    """One instrument of an agreement."""

    agreement = models.ForeignKey(MakerAgreement, models.PROTECT, "duties", db_index=False)
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["agreement", "instrument"], name="one_duty_a_series")
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.instrument)


class AgreementEvent(models.Model):
    """A turn in an agreement's life. The public and KNF are told of each."""

    class Kind(models.TextChoices):
        CONCLUDED = "concluded", pgettext_lazy("agreement event", "conclusion")
        STARTED = "started", pgettext_lazy("agreement event", "start of quoting")
        EXTENDED = "extended", pgettext_lazy("agreement event", "further instruments")
        SUSPENDED = "suspended", pgettext_lazy("agreement event", "suspension")
        RESUMED = "resumed", pgettext_lazy("agreement event", "resumption")
        TERMINATED = "terminated", pgettext_lazy("agreement event", "termination")

    agreement = models.ForeignKey(
        MakerAgreement, models.PROTECT, "events", verbose_name=_("agreement")
    )
    kind = models.CharField(_("event"), max_length=12, choices=Kind)
    at = models.DateTimeField(_("time"), default=timezone.now)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        ordering = ["id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.agreement}: {self.get_kind_display()}"


class QuotingDay(models.Model):
    """How long a market maker had a valid two-sided quote in one instrument and session."""

    agreement = models.ForeignKey(
        MakerAgreement, models.PROTECT, "days", verbose_name=_("agreement"), db_index=False
    )
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    day = models.DateField(_("session day"))
    trading_time = models.DurationField(_("trading time"))
    quoted_time = models.DurationField(_("time with a valid quote"))
    is_met = models.BooleanField(_("duty met"))

    class Meta:
        verbose_name = _("day of market making")
        verbose_name_plural = _("days of market making")
        ordering = ["-day", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["agreement", "day", "instrument"], name="one_quoting_day"
            ),
            models.CheckConstraint(
                condition=Q(trading_time__gt=timedelta(0), quoted_time__lte=F("trading_time")),
                name="quoted_within_trading_time",
            ),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}, {self.day}"

    @property
    def percent(self) -> Decimal:
        """Rounded down, so that a missed duty never reads as met."""
        quoted, whole = (
            time // timedelta.resolution for time in (self.quoted_time, self.trading_time)
        )
        return (Decimal(100 * quoted) / whole).quantize(Decimal("0.01"), ROUND_DOWN)
