from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models.base import never_removed


class Index(models.TextChoices):
    TGE24 = "TGe24", "TGe24"
    TGEEUA = "TGEeua", "TGEeua"


class IndexValue(models.Model):
    index = models.CharField(_("index"), max_length=10, choices=Index)
    day = models.DateField(_("day"))
    value = models.DecimalField(_("value"), max_digits=12, decimal_places=2)

    class Meta:
        verbose_name = _("index value")
        verbose_name_plural = _("index values")
        ordering = ["-day", "index"]
        constraints = [models.UniqueConstraint(fields=["index", "day"], name="one_value_a_day")]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.index}, {self.day}"


class FixingDay(models.Model):
    """A delivery day's fixing I prices, for each of its 23 to 25 hours. A missing one is None."""

    day = models.DateField(_("day"), unique=True)
    prices = ArrayField(
        models.DecimalField(max_digits=12, decimal_places=2, null=True),
        verbose_name=_("hourly prices"),
    )
    is_complete = models.BooleanField(_("all hours present"))

    class Meta:
        verbose_name = _("day of hourly prices")
        verbose_name_plural = _("hourly prices")
        ordering = ["-day"]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.day.isoformat()

    @property
    def missing_hours(self) -> list[int]:
        """Hours are numbered from 1, which starts at midnight."""
        return [hour for hour, price in enumerate(self.prices, start=1) if price is None]
