"""What members send to those who run the session."""

import pgtrigger
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Company, Notice
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Market
from instruments.models import Instrument


class TradingTerm(models.TextChoices):
    STATIC_BAND = "static_band", _("static band (%)")
    DYNAMIC_BAND = "dynamic_band", _("dynamic band (%)")
    MAX_VOLUME = "max_volume", _("most contracts in an order")


class TermRequest(Workflow):
    """A member asks for another band or cap until the close."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("term request", "filed")
        GRANTED = "granted", pgettext_lazy("term request", "granted")
        REFUSED = "refused", pgettext_lazy("term request", "refused")

    tones = {State.FILED: "waiting", State.GRANTED: "good", State.REFUSED: "bad"}

    company = models.ForeignKey(Company, models.PROTECT, "term_requests", verbose_name=_("member"))
    instrument = models.ForeignKey(Instrument, models.PROTECT, "+", verbose_name=_("instrument"))
    term = models.CharField(_("band or cap"), max_length=12, choices=TradingTerm)
    value = models.DecimalField(_("value asked for"), max_digits=12, decimal_places=2)
    reason = models.TextField(_("reason"))
    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    filed_at = models.DateTimeField(_("filed at"), default=timezone.now)
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    answer = models.TextField(_("the exchange's answer"), blank=True)

    class Meta:
        verbose_name = _("request to change a band or cap")
        verbose_name_plural = _("requests to change a band or cap")
        ordering = ["-id"]
        triggers = frozen_when(~pgtrigger.Q(old__state="filed"))

    def __str__(self) -> str:
        return f"{self.instrument}: {self.get_term_display()}"

    def get_absolute_url(self) -> str:
        return reverse("term-request-detail", args=[self.pk])

    @transition(state, State.FILED, State.GRANTED, label=_("Granted the request"))
    def grant(self) -> None: ...

    @transition(state, State.FILED, State.REFUSED, label=_("Refused the request"))
    def refuse(self) -> None: ...


class EventReport(models.Model):
    """A member's report of an event that may move prices. It is public from the start."""

    company = models.ForeignKey(Company, models.PROTECT, "event_reports", verbose_name=_("member"))
    market = models.CharField(_("market"), max_length=10, choices=Market)
    title = models.CharField(_("title"), max_length=200)
    description = models.TextField(_("description"))
    starts_at = models.DateTimeField(_("the event starts at"))
    ends_at = models.DateTimeField(_("expected end"), null=True, blank=True)
    published_at = models.DateTimeField(_("published at"), default=timezone.now)
    notice = models.OneToOneField(Notice, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("price-sensitive event")
        verbose_name_plural = _("price-sensitive events")
        ordering = ["-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("event-report-detail", args=[self.pk])
