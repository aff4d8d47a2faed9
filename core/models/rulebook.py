from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models.base import append_only
from core.models.resolutions import Resolution
from core.rules import PARAMETERS


class Amendment(models.Model):
    """A rule's new value, from a moment on or for a time. See `core.rules`."""

    parameter = models.CharField(_("parameter"), max_length=100, db_index=True)
    scope = models.CharField(_("scope"), max_length=20, blank=True)
    value = models.CharField(_("value"), max_length=40, blank=True)
    effective_from = models.DateTimeField(_("in force from"))
    effective_until = models.DateTimeField(_("in force until"), null=True, blank=True)
    resolution = models.ForeignKey(
        Resolution, models.PROTECT, "amendments", verbose_name=_("resolution")
    )

    class Meta:
        verbose_name = _("amendment")
        verbose_name_plural = _("amendments")
        ordering = ["-effective_from", "-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return str(PARAMETERS[self.parameter].label)


class CalendarException(models.Model):
    """A day on which the exchange departs from the statutory calendar."""

    day = models.DateField(_("day"), unique=True)
    is_business_day = models.BooleanField(_("business day"))
    reason = models.CharField(_("reason"), max_length=200)

    class Meta:
        verbose_name = _("calendar exception")
        verbose_name_plural = _("calendar exceptions")
        ordering = ["-day"]

    def __str__(self) -> str:
        return self.day.isoformat()
