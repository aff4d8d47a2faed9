"""Sanctions lists as imported, and the likenesses that a person must decide."""

from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.calendar import today
from core.models import Company, User
from core.models.base import Workflow, append_only, never_removed, transition


class ListSource(models.TextChoices):
    EU = "eu", _("EU consolidated list")
    MSWIA = "mswia", _("MSWiA list")


class SanctionsImport(models.Model):
    """One version of a list."""

    source = models.CharField(_("sanctions list"), max_length=10, choices=ListSource)
    sha256 = models.CharField("SHA-256", max_length=64)
    entries = models.PositiveIntegerField(_("entries"))
    imported_at = models.DateTimeField(_("imported at"), default=timezone.now)

    class Meta:
        ordering = ["-id"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.get_source_display()


class EntryQuerySet(models.QuerySet["SanctionsEntry"]):
    def listed(self) -> Self:
        return self.filter(Q(delisted_on=None) | Q(delisted_on__gt=today()))


class SanctionsEntry(models.Model):
    source = models.CharField(_("sanctions list"), max_length=10, choices=ListSource)
    reference = models.CharField(_("reference number"), max_length=200)
    name = models.TextField(_("name"))
    names = ArrayField(models.TextField(), verbose_name=_("spellings"))
    numbers = ArrayField(models.TextField(), verbose_name=_("identifiers"), default=list)
    details = models.TextField(_("identifying details"), blank=True)
    listed_on = models.DateField(_("listed on"), null=True, blank=True)
    delisted_on = models.DateField(_("delisted on"), null=True, blank=True)

    objects = EntryQuerySet.as_manager()

    class Meta:
        verbose_name = _("sanctions list entry")
        verbose_name_plural = _("sanctions lists")
        ordering = ["name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["source", "reference"], name="one_sanctions_entry")
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.name


class SanctionsHit(Workflow):
    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("sanctions hit", "to be decided")
        CLEARED = "cleared", pgettext_lazy("sanctions hit", "cleared")
        CONFIRMED = "confirmed", pgettext_lazy("sanctions hit", "confirmed")

    class Subject(models.TextChoices):
        COMPANY = "company", _("the company itself")
        OWNER = "owner", _("beneficial owner")
        PARENT = "parent", _("parent company")

    tones = {State.OPEN: "waiting", State.CLEARED: "good", State.CONFIRMED: "bad"}

    state = FSMField(_("state"), choices=State, default=State.OPEN, protected=True)
    company = models.ForeignKey(
        Company, models.PROTECT, "sanctions_hits", verbose_name=_("company")
    )
    subject = models.CharField(_("who was screened"), max_length=10, choices=Subject)
    screened = models.CharField(_("screened name or number"), max_length=250)
    entry = models.ForeignKey(
        SanctionsEntry, models.PROTECT, "hits", verbose_name=_("sanctions list entry")
    )
    matched = models.CharField(_("as the list has it"), max_length=250)
    score = models.PositiveSmallIntegerField(_("likeness (%)"))
    found_at = models.DateTimeField(_("found at"), default=timezone.now)
    decided_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("decided by"), null=True, blank=True
    )
    decided_at = models.DateTimeField(_("decided at"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("sanctions hit")
        verbose_name_plural = _("sanctions hits")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "screened", "entry", "matched"], name="one_sanctions_hit"
            )
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.screened} / {self.matched}"

    @transition(state, [State.OPEN, State.CONFIRMED], State.CLEARED, label=_("Cleared the hit"))
    def clear(self) -> None: ...

    @transition(state, [State.OPEN, State.CLEARED], State.CONFIRMED, label=_("Confirmed the hit"))
    def confirm(self) -> None: ...
