"""What holds one member back: the clearing house's limits, blocks, and the order rate."""

from decimal import Decimal
from typing import Any

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import Company
from core.models.base import frozen_when, never_removed
from core.venues import Market, Venue
from instruments.models import Instrument


def _amount(label: Any) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=16, decimal_places=2, null=True, blank=True)


class MemberLimit(models.Model):
    """The limits last received for a member on a market. The journal holds the earlier ones."""

    company = models.ForeignKey(
        Company, models.PROTECT, "limits", verbose_name=_("member"), db_index=False
    )
    market = models.CharField(_("market"), max_length=10, choices=Market)
    cash = _amount(_("cash cover (PLN)"))
    holdings = models.PositiveBigIntegerField(_("allowances held"), null=True, blank=True)
    exposure = _amount(_("exposure limit (PLN)"))
    daily = _amount(_("daily limit (PLN)"))
    updated_at = models.DateTimeField(_("last changed at"), default=timezone.now)

    class Meta:
        verbose_name = _("member's limits")
        verbose_name_plural = _("members' limits")
        ordering = ["company_id", "market"]
        constraints = [
            models.UniqueConstraint(fields=["company", "market"], name="limits_per_market")
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.company}, {self.get_market_display()}"


class OrderBlock(models.Model):
    """The exchange takes no new orders from a member on a market or instrument (OTF §64a)."""

    company = models.ForeignKey(Company, models.PROTECT, "order_blocks", verbose_name=_("member"))
    market = models.CharField(_("market"), max_length=10, choices=Market)
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "+", verbose_name=_("instrument"), null=True, blank=True
    )
    reason = models.TextField(_("reason"))
    started_at = models.DateTimeField(_("started at"), default=timezone.now)
    lifted_at = models.DateTimeField(_("lifted at"), null=True, blank=True)

    class Meta:
        verbose_name = _("block on orders")
        verbose_name_plural = _("blocks on orders")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "market", "instrument"],
                condition=Q(lifted_at=None),
                nulls_distinct=False,
                name="one_block_in_force",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__lifted_at__isnull=False))

    def __str__(self) -> str:
        return f"{self.company}, {self.instrument or self.get_market_display()}"


class RateBreach(models.Model):
    """A day on which a member passed the order rate (RIF 2021 §19.7; OTF §80.1)."""

    company = models.ForeignKey(
        Company, models.PROTECT, "rate_breaches", verbose_name=_("member"), db_index=False
    )
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    day = models.DateField(_("day"))
    limit = models.PositiveIntegerField(_("messages allowed in a second"))
    refused = models.PositiveBigIntegerField(_("messages refused"), default=0)
    first_at = models.DateTimeField(_("first at"))
    last_at = models.DateTimeField(_("last at"))

    class Meta:
        verbose_name = _("breach of the order rate")
        verbose_name_plural = _("breaches of the order rate")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["company", "venue", "day"], name="one_breach_a_day")
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.company}, {self.day}"
