from datetime import time

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Document, Resolution
from core.models.base import append_only, never_removed
from core.venues import Market


class ScheduleChange(models.Model):
    """The Board's hours for a span of days. Where several cover a day, the newest holds."""

    class Days(models.TextChoices):
        BUSINESS = "business", _("on business days")
        ALL = "all", _("every day")
        NONE = "none", _("no sessions")

    market = models.CharField(_("market"), max_length=10, choices=Market)
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"), null=True, blank=True)
    days = models.CharField(_("sessions"), max_length=10, choices=Days)
    opens = models.TimeField(_("opens at"))
    # 00:00 is the midnight that ends the day.
    closes = models.TimeField(_("closes at"))
    opening_fixing_minutes = models.PositiveSmallIntegerField(_("opening fixing (minutes)"))
    closing_fixing_minutes = models.PositiveSmallIntegerField(_("closing fixing (minutes)"))
    decided_at = models.DateTimeField(_("decided at"), default=timezone.now)
    resolution = models.ForeignKey(Resolution, models.PROTECT, "+", verbose_name=_("resolution"))

    class Meta:
        verbose_name = _("change of the schedule")
        verbose_name_plural = _("changes of the schedule")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_day__lte=F("last_day")), name="schedule_days_in_order"
            ),
            models.CheckConstraint(
                condition=Q(opens__lt=F("closes")) | Q(closes=time.min),
                name="schedule_hours_in_order",
            ),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_market_display()}, {self.first_day}"


class Session(models.Model):
    """One market's day, from its open until its trades have gone to clearing."""

    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("session", "open")
        CLOSED = "closed", pgettext_lazy("session", "closed")
        HANDED_OVER = "handed_over", pgettext_lazy("session", "handed to clearing")

    tones = {State.OPEN: "good", State.CLOSED: "waiting"}

    market = models.CharField(_("market"), max_length=10, choices=Market)
    day = models.DateField(_("session day"))
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.OPEN)
    opened_at = models.DateTimeField(_("opened at"))
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)
    # The best bid and offer at the close, by instrument id: {"7": ["400.00", null]}.
    closing_quotes = models.JSONField(default=dict, blank=True)
    # 0 until the results are reckoned, and one more with each correction.
    revision = models.PositiveSmallIntegerField(_("version of the results"), default=0)
    hand_over_at = models.DateTimeField(_("due for clearing at"), null=True, blank=True)
    handed_over_at = models.DateTimeField(_("handed to clearing at"), null=True, blank=True)
    clearing_file = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("file for clearing"), null=True, blank=True
    )
    is_withheld = models.BooleanField(_("publication delayed"), default=False)
    withheld_until = models.DateTimeField(_("publication resumes at"), null=True, blank=True)

    class Meta:
        verbose_name = pgettext_lazy("trading", "session")
        verbose_name_plural = pgettext_lazy("trading", "sessions")
        ordering = ["-day", "market"]
        constraints = [
            models.UniqueConstraint(fields=["market", "day"], name="one_session_a_day"),
            models.CheckConstraint(
                condition=Q(state="open") ^ Q(closed_at__isnull=False),
                name="closed_session_has_time",
            ),
            models.CheckConstraint(
                condition=Q(state="handed_over") ^ Q(clearing_file=None),
                name="handed_over_has_file",
            ),
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.get_market_display()}, {self.day}"

    def get_absolute_url(self) -> str:
        return reverse("session-detail", args=[self.pk])
