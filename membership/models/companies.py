"""Who owns a company, and how its data have changed."""

import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models import Company, Document
from core.models.base import Workflow, frozen_when, transition


class BeneficialOwner(models.Model):
    """OTF §19.2. A former owner keeps the row, with `removed_at`."""

    company = models.ForeignKey(Company, models.PROTECT, "owners", verbose_name=_("company"))
    full_name = models.CharField(_("full name"), max_length=150)
    citizenship = models.CharField(_("citizenship"), max_length=2)
    born_on = models.DateField(_("date of birth"), null=True, blank=True)
    added_at = models.DateTimeField(_("reported at"), default=timezone.now)
    removed_at = models.DateTimeField(_("owner until"), null=True, blank=True)

    class Meta:
        verbose_name = _("beneficial owner")
        ordering = ["id"]
        triggers = frozen_when(pgtrigger.Q(old__id__isnull=False), but=["removed_at"])

    def __str__(self) -> str:
        return self.full_name


class DataChange(Workflow):
    """RIF 2015 §26.1, §33.1; RIF 2021 §29.1, §36.1; OTF §17.1, §29.1."""

    class State(models.TextChoices):
        REPORTED = "reported", pgettext_lazy("data change", "reported")
        RECORDED = "recorded", pgettext_lazy("data change", "recorded")
        REJECTED = "rejected", pgettext_lazy("data change", "rejected")

    tones = {State.REPORTED: "waiting", State.RECORDED: "good", State.REJECTED: "bad"}

    state = FSMField(_("state"), choices=State, default=State.REPORTED, protected=True)
    company = models.ForeignKey(Company, models.PROTECT, "data_changes", verbose_name=_("company"))
    # Each item has a `field` of the company (or "beneficial_owner"), `old` and `new`.
    changes = models.JSONField(default=list)
    description = models.TextField(_("description"), max_length=4000, blank=True)
    document = models.ForeignKey(
        Document, models.PROTECT, "+", verbose_name=_("file"), null=True, blank=True
    )
    reported_at = models.DateTimeField(_("reported at"), default=timezone.now)
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("change of data")
        verbose_name_plural = _("changes of data")
        ordering = ["-id"]
        indexes = [models.Index("id", condition=Q(state="reported"), name="data_change_waiting")]
        triggers = frozen_when(~pgtrigger.Q(old__state="reported"))

    def __str__(self) -> str:
        return gettext("Change of data: %(company)s") % {"company": self.company}

    def get_absolute_url(self) -> str:
        return reverse("data-change-detail", args=[self.pk])

    @transition(state, State.REPORTED, State.RECORDED, label=_("Recorded the change of data"))
    def record(self) -> None: ...

    @transition(state, State.REPORTED, State.REJECTED, label=_("Rejected the change of data"))
    def reject(self) -> None: ...
