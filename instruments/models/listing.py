from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models import Resolution
from core.models.base import append_only, never_removed
from core.venues import Market, Venue
from instruments.codes import Product


class Standard(models.Model):
    """A product admitted to trading, and how its series follow one another (RIF 2015 §4.2)."""

    product = models.CharField(_("product"), max_length=10, choices=Product, unique=True)
    # How many series of each period kind trade side by side.
    series_ahead = models.JSONField(_("series traded at once"), default=dict)
    days_before_delivery = models.PositiveSmallIntegerField(
        _("business days from the last session to delivery"), default=1
    )
    contract_size = models.PositiveIntegerField(_("contract size"), null=True, blank=True)
    resolution = models.ForeignKey(Resolution, models.PROTECT, "+", verbose_name=_("resolution"))

    class Meta:
        verbose_name = _("instrument standard")
        verbose_name_plural = _("instrument standards")
        ordering = ["product"]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.product}: {self.get_product_display()}"

    @property
    def market(self) -> Market:
        return Product(self.product).market

    @property
    def venue(self) -> Venue:
        return self.market.venue


class ListingCalendar(models.Model):
    """The series of a standard that start trading within a period (RIF 2015 §6)."""

    standard = models.ForeignKey(
        Standard, models.PROTECT, "calendars", verbose_name=_("instrument standard")
    )
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    resolution = models.OneToOneField(
        Resolution, models.PROTECT, related_name="+", verbose_name=_("resolution")
    )

    class Meta:
        verbose_name = _("listing calendar")
        verbose_name_plural = _("listing calendars")
        ordering = ["-first_day", "-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.standard.product}, {self.first_day} – {self.last_day}"


class PeakDayException(models.Model):
    """A day that the delivery calendar counts otherwise than the statutory one."""

    day = models.DateField(_("day"), unique=True)
    is_peak_day = models.BooleanField(_("peak day"))
    reason = models.CharField(_("reason"), max_length=200)

    class Meta:
        verbose_name = _("peak day exception")
        verbose_name_plural = _("peak day exceptions")
        ordering = ["-day"]

    def __str__(self) -> str:
        return self.day.isoformat()
