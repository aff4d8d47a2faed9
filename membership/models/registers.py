"""Inspections of members, and the Exchange Court."""

from datetime import date
from typing import Self

import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField
from django_stubs_ext import StrOrPromise

from core.calendar import today, warsaw_date
from core.models import Company, Resolution
from core.models.base import Workflow, frozen_when, never_removed, transition
from core.venues import Venue
from membership.models.standing import MemberCase


class Inspection(MemberCase):
    """RIF 2015 §42, OTF §43."""

    class Place(models.TextChoices):
        SEAT = "seat", _("At the member's seat")
        ELSEWHERE = "elsewhere", _("At another place of its business")
        REMOTE = "remote", _("Remotely")

    class State(models.TextChoices):
        OPEN = "open", pgettext_lazy("inspection", "open")
        CLOSED = "closed", pgettext_lazy("inspection", "closed")
        CALLED_OFF = "called_off", pgettext_lazy("inspection", "called off")

    tones = {State.OPEN: "waiting"}

    state = FSMField(_("state"), choices=State, default=State.OPEN, protected=True)
    number = models.CharField(_("number"), max_length=30, unique=True)
    subject = models.TextField(_("scope of the inspection"))
    place = models.CharField(_("place"), max_length=10, choices=Place)
    inspectors = models.CharField(_("inspectors"), max_length=300)
    starts_on = models.DateField(_("starts on"))
    findings = models.TextField(_("findings"), blank=True)
    has_irregularities = models.BooleanField(_("irregularities found"), null=True, blank=True)
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)

    class Meta(MemberCase.Meta):
        verbose_name = _("inspection")
        verbose_name_plural = _("inspections")
        triggers = frozen_when(~pgtrigger.Q(old__state="open"))

    def __str__(self) -> str:
        return gettext("Inspection %(number)s") % {"number": self.number}

    @transition(state, State.OPEN, State.CLOSED, label=_("Closed the inspection"))
    def close(self) -> None: ...

    @transition(state, State.OPEN, State.CALLED_OFF, label=_("Called off the inspection"))
    def call_off(self) -> None: ...


class JudgeQuerySet(models.QuerySet["Judge"]):
    def in_office(self) -> Self:
        return self.filter(first_day__lte=today(), last_day__gte=today(), ended_at=None)


class Judge(models.Model):
    """One term of one judge of the Exchange Court."""

    class Office(models.TextChoices):
        JUDGE = "judge", _("Judge")
        PRESIDENT = "president", _("President of the Court")
        VICE_PRESIDENT = "vice_president", _("Vice-president of the Court")

    full_name = models.CharField(_("full name"), max_length=150)
    office = models.CharField(_("office"), max_length=20, choices=Office)
    first_day = models.DateField(_("term starts on"))
    last_day = models.DateField(_("term ends on"))
    ended_at = models.DateTimeField(_("left office at"), null=True, blank=True)
    resolution = models.ForeignKey(Resolution, models.PROTECT, "+", verbose_name=_("resolution"))

    objects = JudgeQuerySet.as_manager()

    class Meta:
        verbose_name = _("judge of the Exchange Court")
        verbose_name_plural = _("judges of the Exchange Court")
        ordering = ["-last_day", "full_name"]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.full_name

    @property
    def is_in_office(self) -> bool:
        return self.ended_at is None and self.first_day <= today() <= self.last_day

    def sat_on(self, day: date) -> bool:
        left_on = warsaw_date(self.ended_at) if self.ended_at else self.last_day
        return self.first_day <= day <= left_on


def _seat(label: StrOrPromise) -> "models.ForeignKey[Judge | None, Judge | None]":
    return models.ForeignKey(Judge, models.PROTECT, "+", verbose_name=label, null=True, blank=True)


class Dispute(Workflow):
    """A case before the Exchange Court: RIF 2015 §54, RIF 2021 VIII, OTF §97."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("dispute", "awaiting its bench")
        HEARING = "hearing", pgettext_lazy("dispute", "before the bench")
        AWARDED = "awarded", pgettext_lazy("dispute", "award given")
        DISCONTINUED = "discontinued", pgettext_lazy("dispute", "discontinued")

    OPEN = (State.FILED, State.HEARING)
    tones = {State.FILED: "waiting", State.HEARING: "waiting", State.AWARDED: "good"}

    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    number = models.CharField(_("number"), max_length=30, unique=True)
    venue = models.CharField(_("venue"), max_length=20, choices=Venue)
    claimant = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("claimant"))
    respondent = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("respondent"))
    subject = models.TextField(_("matter in dispute"))
    amount = models.DecimalField(
        _("amount in PLN"), max_digits=14, decimal_places=2, null=True, blank=True
    )
    filed_at = models.DateTimeField(_("filed at"), default=timezone.now)
    claimant_judge = _seat(_("the claimant's judge"))
    respondent_judge = _seat(_("the respondent's judge"))
    presiding_judge = _seat(_("presiding judge"))
    outcome = models.TextField(_("outcome"), blank=True)
    closed_on = models.DateField(_("closed on"), null=True, blank=True)

    class Meta:
        verbose_name = _("Exchange Court dispute")
        verbose_name_plural = _("Exchange Court disputes")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                name="dispute_has_two_parties", condition=~Q(claimant=F("respondent"))
            ),
            models.CheckConstraint(
                name="no_judge_sits_twice",
                condition=~Q(claimant_judge=F("respondent_judge"))
                & ~Q(claimant_judge=F("presiding_judge"))
                & ~Q(respondent_judge=F("presiding_judge")),
            ),
            models.CheckConstraint(
                name="a_bench_has_three_judges",
                condition=Q(state__in=["filed", "discontinued"])
                | Q(
                    claimant_judge__isnull=False,
                    respondent_judge__isnull=False,
                    presiding_judge__isnull=False,
                ),
            ),
        ]
        triggers = frozen_when(pgtrigger.Q(old__state__in=["awarded", "discontinued"]))

    def __str__(self) -> str:
        return gettext("Dispute %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("dispute-detail", args=[self.pk])

    @transition(state, list(OPEN), None, label=_("Named a judge"))
    def name_judge(self) -> None: ...

    @transition(state, State.FILED, State.HEARING, label=_("The bench is complete"))
    def seat(self) -> None: ...

    @transition(state, State.HEARING, State.AWARDED, label=_("Recorded the award"))
    def award(self) -> None: ...

    @transition(state, list(OPEN), State.DISCONTINUED, label=_("Discontinued the dispute"))
    def discontinue(self) -> None: ...
