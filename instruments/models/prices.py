from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Resolution
from core.models.base import append_only, never_removed
from instruments.models.instrument import Instrument


def _price(label: Any) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=12, decimal_places=2, null=True, blank=True)


class SettlementMethod(models.TextChoices):
    TRADES = "trades", _("volume-weighted price of the trades")
    MID = "mid", _("middle of the closing bid and offer")
    PREVIOUS = "previous", _("previous price")
    PUBLISHED = "published", _("imported as published")
    OVERRIDE = "override", _("set by the Board")


class DailyResult(models.Model):
    """One series on one day. `volume` and `open_interest` count contracts."""

    class Source(models.TextChoices):
        SESSION = "session", pgettext_lazy("source of a result", "session")
        IMPORT = "import", pgettext_lazy("source of a result", "import")

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "results", verbose_name=_("instrument"), db_index=False
    )
    day = models.DateField(_("day"), db_index=True)
    source = models.CharField(_("source"), max_length=10, choices=Source, default=Source.SESSION)

    open_price = _price(_("opening price"))
    close_price = _price(_("closing price"))
    low_price = _price(_("lowest price"))
    high_price = _price(_("highest price"))
    volume = models.PositiveBigIntegerField(_("contracts traded"), default=0)
    value = models.DecimalField(_("value traded"), max_digits=20, decimal_places=2, default=0)
    trade_count = models.PositiveIntegerField(_("number of trades"), default=0)
    open_interest = models.PositiveBigIntegerField(_("open interest"), null=True, blank=True)

    settlement_price = _price(_("daily settlement price"))
    settlement_method = models.CharField(
        _("method"), max_length=10, choices=SettlementMethod, blank=True
    )
    # What the method gave, kept beside a price that the Board has overridden.
    computed_price = _price(_("computed price"))
    override = models.ForeignKey(
        Resolution, models.PROTECT, "+", verbose_name=_("resolution"), null=True, blank=True
    )
    # False while the Board delays publication.
    is_published = models.BooleanField(_("published"), default=True)

    class Meta:
        verbose_name = _("daily result")
        verbose_name_plural = _("daily results")
        ordering = ["-day", "instrument_id"]
        constraints = [
            models.UniqueConstraint(fields=["instrument", "day"], name="one_result_a_day"),
            models.CheckConstraint(
                condition=Q(override=None) ^ Q(settlement_method="override"),
                name="override_has_resolution",
            ),
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.instrument}, {self.day}"

    @property
    def quantity(self) -> int:
        """The volume in MWh, or in allowances."""
        return self.volume * self.instrument.contract_size


class AnnouncedPrice(models.Model):
    """The reference price that the exchange sets before a series has traded (SZO §34)."""

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, "announced_prices", verbose_name=_("instrument")
    )
    day = models.DateField(_("in force from"))
    price = models.DecimalField(_("reference price"), max_digits=12, decimal_places=2)
    announced_at = models.DateTimeField(_("announced at"), default=timezone.now)

    class Meta:
        verbose_name = _("announced reference price")
        verbose_name_plural = _("announced reference prices")
        ordering = ["-day", "-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.instrument}, {self.day}"
