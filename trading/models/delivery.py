"""What is reported to the grid operators for each delivery day (OTF §12.1, §13.1)."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models import Company, Document
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Market

DELIVERY_MARKETS = [(market.value, market.label) for market in (Market.RTPE, Market.RTPG)]


class DeliverySchedule(Workflow):
    """One version of a market's day. A change in the trades or the codes brings a new one."""

    class State(models.TextChoices):
        ISSUED = "issued", pgettext_lazy("delivery schedule", "to be sent")
        SENT = "sent", pgettext_lazy("delivery schedule", "sent")
        REPLACED = "replaced", pgettext_lazy("delivery schedule", "replaced")

    tones = {State.ISSUED: "waiting", State.SENT: "good"}

    market = models.CharField(_("market"), max_length=10, choices=DELIVERY_MARKETS)
    day = models.DateField(_("delivery day"))
    revision = models.PositiveSmallIntegerField(_("version"))
    state = FSMField(_("state"), choices=State, default=State.ISSUED, protected=True)
    issued_at = models.DateTimeField(_("issued at"), default=timezone.now)
    file = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("file for the grid operator")
    )
    sent_at = models.DateTimeField(_("sent at"), null=True, blank=True)
    reference = models.CharField(_("grid operator's reference"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("delivery schedule")
        verbose_name_plural = _("delivery schedules")
        ordering = ["-day", "market", "-revision"]
        constraints = [
            models.UniqueConstraint(fields=["market", "day", "revision"], name="schedule_revision"),
            models.UniqueConstraint(
                fields=["market", "day"],
                condition=~models.Q(state="replaced"),
                name="one_current_schedule",
            ),
        ]
        triggers = [
            pgtrigger.ReadOnly(name="as_issued", exclude=["state", "sent_at", "reference"]),
            *frozen_when(pgtrigger.Q(old__state="replaced")),
        ]

    def __str__(self) -> str:
        names = {"market": self.market.upper(), "day": self.day, "revision": self.revision}
        return gettext("Schedule %(market)s %(day)s, version %(revision)s") % names

    @transition(state, State.ISSUED, State.SENT, label=_("Sent the schedule to the grid operator"))
    def send(self) -> None: ...

    @transition(
        state, [State.ISSUED, State.SENT], State.REPLACED, label=_("Replaced by a new version")
    )
    def replace(self) -> None: ...


class ScheduleLine(models.Model):
    """One member's part of a schedule. Several members may share a code."""

    schedule = models.ForeignKey(DeliverySchedule, models.PROTECT, "lines")
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("member"))
    # Empty if the member has none for the day.
    code = models.CharField(_("USE unit or ZUP code"), max_length=40, blank=True)
    # Bought less sold, for each hour of the day.
    net_mw = ArrayField(models.BigIntegerField())

    class Meta:
        verbose_name = _("member's schedule")
        verbose_name_plural = _("members' schedules")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["schedule", "company"], name="one_line_a_member")
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.schedule)

    def get_absolute_url(self) -> str:
        return reverse("schedule-line-detail", args=[self.pk])

    @property
    def net_mwh(self) -> int:
        return sum(self.net_mw)
