"""Order-to-trade ratios (RIF 2021 §25; OTF §60)."""

from decimal import ROUND_CEILING, Decimal

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import Company
from core.models.base import append_only
from core.venues import Venue
from instruments.models import Instrument


def ratio(ordered: int, executed: int) -> Decimal:
    """Rounded up, so that it is above a whole maximum exactly when the true ratio is."""
    return (Decimal(ordered) / max(executed, 1) - 1).quantize(Decimal("0.01"), ROUND_CEILING)


class RatioBreach(models.Model):
    """A day on which a member passed a maximum on a venue, in one instrument or in many."""

    company = models.ForeignKey(
        Company, models.PROTECT, "ratio_breaches", verbose_name=_("member"), db_index=False
    )
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    day = models.DateField(_("session day"))
    found_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("breach of the order-to-trade ratio")
        verbose_name_plural = _("breaches of the order-to-trade ratio")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "venue", "day"], name="one_ratio_breach_a_day"
            )
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.company}, {self.day}"


class OrderRatio(models.Model):
    """One member's session in one instrument, with the maxima that held then."""

    company = models.ForeignKey(
        Company, models.PROTECT, "order_ratios", verbose_name=_("member"), db_index=False
    )
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    day = models.DateField(_("session day"), db_index=True)
    orders = models.PositiveBigIntegerField(_("orders counted"))
    executed_orders = models.PositiveBigIntegerField(_("orders executed"))
    order_volume = models.PositiveBigIntegerField(_("volume ordered"))
    traded_volume = models.PositiveBigIntegerField(_("volume traded"))
    max_by_number = models.PositiveBigIntegerField(_("maximum by number"), null=True, blank=True)
    max_by_volume = models.PositiveBigIntegerField(_("maximum by volume"), null=True, blank=True)
    breach = models.ForeignKey(RatioBreach, models.PROTECT, "ratios", null=True, blank=True)

    class Meta:
        verbose_name = _("order-to-trade ratio")
        verbose_name_plural = _("order-to-trade ratios")
        ordering = ["-day", "id"]
        constraints = [
            models.UniqueConstraint(fields=["company", "day", "instrument"], name="one_ratio_a_day")
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}, {self.day}"

    def get_absolute_url(self) -> str:
        return reverse("order-ratio-detail", args=[self.pk])

    @property
    def by_number(self) -> Decimal:
        return ratio(self.orders, self.executed_orders)

    @property
    def by_volume(self) -> Decimal:
        return ratio(self.order_volume, self.traded_volume)

    @property
    def is_exceeded(self) -> bool:
        pairs = ((self.by_number, self.max_by_number), (self.by_volume, self.max_by_volume))
        return any(most is not None and found > most for found, most in pairs)
