"""The OTF's discretion: a cap on an order's volume while a series trades thinly (OTF §66–72)."""

from decimal import Decimal
from typing import Any

import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models.base import Workflow, frozen_when, never_removed, transition
from instruments.codes import Product
from instruments.delivery import PeriodKind
from instruments.models import Instrument

# A product, the length of its delivery period and, for one series alone, that series' id.
Scope = tuple[str, str, int | None]
AVERAGES = ["traded", "unfilled_buys", "unfilled_sells", "trade_size"]


def _average(label: Any) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(label, max_digits=16, decimal_places=2)


class DiscretionReference(Workflow):
    """The four parameters of a reference period, and the cap, for one series or for a group.

    A group is every series of a product with one length of delivery. Volumes are in contracts.
    """

    class State(models.TextChoices):
        PROPOSED = "proposed", pgettext_lazy("parameters", "proposed")
        APPROVED = "approved", pgettext_lazy("parameters", "approved")
        DECLINED = "declined", pgettext_lazy("parameters", "not taken up")

    class Kind(models.TextChoices):
        FIRST = "first", _("first parameters")
        ANNUAL = "annual", _("new reference year")
        QUARTERLY = "quarterly", _("quarterly comparison")
        EMERGENCY = "emergency", _("emergency change")

    tones = {State.PROPOSED: "waiting", State.APPROVED: "good"}

    state = FSMField(_("state"), choices=State, default=State.PROPOSED, protected=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    product = models.CharField(_("product"), max_length=10, choices=Product)
    period_kind = models.CharField(_("delivery period"), max_length=10, choices=PeriodKind)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=_("instrument"), null=True, blank=True
    )
    period_start = models.DateField(_("reference period from"), null=True, blank=True)
    period_end = models.DateField(_("reference period to"), null=True, blank=True)
    traded = _average(_("average daily volume traded"))
    unfilled_buys = _average(_("average daily unfilled buys"))
    unfilled_sells = _average(_("average daily unfilled sells"))
    trade_size = _average(_("average contracts in a trade"))
    cap = models.PositiveIntegerField(_("volume cap"))
    decide_by = models.DateTimeField(_("to be decided by"), null=True, blank=True)
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    first_day = models.DateField(_("applies from the session of"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("discretion parameters")
        verbose_name_plural = pgettext_lazy("plural", "discretion parameters")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["product", "period_kind", "instrument", "period_end"],
                condition=Q(kind__in=["annual", "quarterly"]),
                nulls_distinct=False,
                name="one_discretion_review_a_quarter",
            ),
            models.CheckConstraint(
                condition=Q(state="approved") ^ Q(first_day=None),
                name="approved_reference_has_first_day",
            ),
            models.CheckConstraint(condition=Q(cap__gt=0), name="discretion_cap_above_zero"),
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state="proposed"))

    def __str__(self) -> str:
        if self.instrument:
            return self.instrument.code
        return f"{self.get_product_display()}: {self.get_period_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("discretion-reference-detail", args=[self.pk])

    @property
    def scope(self) -> Scope:
        return self.product, self.period_kind, self.instrument_id

    @transition(state, State.PROPOSED, State.APPROVED, label=_("Approved the parameters"))
    def approve(self) -> None: ...

    @transition(state, State.PROPOSED, State.DECLINED, label=_("Kept the earlier parameters"))
    def decline(self) -> None: ...


class DiscretionAnalysis(models.Model):
    """One series in one session (OTF §69). With no `reference` it only feeds later averages."""

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=_("instrument"), db_index=False
    )
    day = models.DateField(_("session day"), db_index=True)
    traded = models.PositiveBigIntegerField(_("volume traded"))
    trade_count = models.PositiveIntegerField(_("number of trades"))
    unfilled_buys = models.PositiveBigIntegerField(_("unfilled buys"))
    unfilled_sells = models.PositiveBigIntegerField(_("unfilled sells"))
    reference = models.ForeignKey(
        DiscretionReference,
        models.PROTECT,
        "+",
        verbose_name=_("discretion parameters"),
        null=True,
        blank=True,
        db_index=False,
    )

    class Meta:
        verbose_name = _("analysis after a session")
        verbose_name_plural = _("analyses after sessions")
        ordering = ["-day", "instrument_id"]
        constraints = [
            models.UniqueConstraint(fields=["instrument", "day"], name="one_analysis_a_session")
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.instrument}, {self.day}"

    @property
    def meets_conditions(self) -> bool | None:
        """OTF §69.3: no more trading than usual, and no less left unfilled on either side."""
        usual = self.reference
        if usual is None:
            return None
        return self.traded <= usual.traded and (
            self.unfilled_buys >= usual.unfilled_buys or self.unfilled_sells >= usual.unfilled_sells
        )


class DiscretionSwitch(Workflow):
    """A proposal to switch one series' cap on or off, and what staff made of it (OTF §70–72)."""

    class State(models.TextChoices):
        PROPOSED = "proposed", pgettext_lazy("switch", "proposed")
        DECIDED = "decided", pgettext_lazy("switch", "decided")
        DECLINED = "declined", pgettext_lazy("switch", "declined")
        LAPSED = "lapsed", pgettext_lazy("switch", "no longer grounded")

    class Direction(models.TextChoices):
        ON = "on", _("cap on")
        OFF = "off", _("cap off")

    tones = {State.PROPOSED: "waiting", State.DECIDED: "good"}

    state = FSMField(_("state"), choices=State, default=State.PROPOSED, protected=True)
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    direction = models.CharField(pgettext_lazy("switch", "change"), max_length=3, choices=Direction)
    day = models.DateField(_("proposed after the session of"))
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    first_day = models.DateField(_("applies from the session of"), null=True, blank=True)
    # As it was published. New parameters change the cap without another switch.
    cap = models.PositiveIntegerField(_("volume cap"), null=True, blank=True)

    class Meta:
        verbose_name = _("switch of a volume cap")
        verbose_name_plural = _("switches of volume caps")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["instrument"], condition=Q(state="proposed"), name="one_switch_proposed"
            ),
            models.CheckConstraint(
                condition=Q(state="decided") ^ Q(first_day=None),
                name="decided_switch_has_first_day",
            ),
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state="proposed"))

    def __str__(self) -> str:
        return gettext("Discretion: %(instrument)s") % {"instrument": self.instrument}

    def get_absolute_url(self) -> str:
        return reverse("discretion-detail", args=[self.pk])

    @property
    def turns_on(self) -> bool:
        return self.direction == self.Direction.ON

    @transition(state, State.PROPOSED, State.DECIDED, label=_("Switched the cap as proposed"))
    def decide(self) -> None: ...

    @transition(state, State.PROPOSED, State.DECLINED, label=_("Left the cap as it was"))
    def decline(self) -> None: ...

    @transition(state, State.PROPOSED, State.LAPSED, label=_("The analysis no longer supports it"))
    def lapse(self) -> None: ...
