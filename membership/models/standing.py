"""What the Management Board does about a member who is at fault."""

from typing import Any

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Company, Resolution
from core.models.base import Workflow, frozen_when, never_removed, transition
from core.venues import Market
from membership.models.members import Membership


class MemberCase(Workflow):
    """A matter within one membership. `company` repeats the membership's, for scoping."""

    membership = models.ForeignKey(
        Membership, models.PROTECT, "%(class)ss", verbose_name=_("membership")
    )
    company = models.ForeignKey(Company, models.PROTECT, "+", verbose_name=_("company"))
    created_at = models.DateTimeField(_("created at"), default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["-id"]

    def get_absolute_url(self) -> str:
        return reverse(f"{self._meta.model_name}-detail", args=[self.pk])

    @property
    def venue(self) -> str:
        return self.membership.venue


class BoardCase(MemberCase):
    """A matter that the Board decides. `resolution` is set on adoption."""

    resolution = models.OneToOneField(
        Resolution,
        models.PROTECT,
        related_name="+",
        verbose_name=_("resolution"),
        null=True,
        blank=True,
    )

    class Meta(MemberCase.Meta):
        abstract = True

    def __str__(self) -> str:
        number = f" {self.resolution.number}" if self.resolution else ""
        return f"{capfirst(self.caption)}{number}: {self.company}"

    @property
    def caption(self) -> Any:
        return self._meta.verbose_name


class Ground(models.TextChoices):
    """For a call to remedy or a suspension: RIF 2015 §44.1, RIF 2021 §50.1, OTF §46.1."""

    ARREARS = "arrears", _("Late payment for trades or of fees")
    BREACH = "breach", _("Breach of the market's rules")
    THREAT = "threat", _("Threat to the safety of trading or to its participants")


class RemedyCall(BoardCase):
    """A call to remove a ground for suspension (wezwanie). Its time runs from delivery."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("resolution", "draft")
        DISCARDED = "discarded", pgettext_lazy("resolution", "discarded")
        ISSUED = "issued", pgettext_lazy("call", "awaiting delivery")
        RUNNING = "running", pgettext_lazy("call", "time is running")
        EXPIRED = "expired", pgettext_lazy("call", "time is up")
        REMEDIED = "remedied", pgettext_lazy("call", "remedied")
        ENFORCED = "enforced", pgettext_lazy("call", "led to a suspension")

    OPEN = (State.ISSUED, State.RUNNING, State.EXPIRED)
    tones = {
        State.DRAFT: "waiting",
        State.ISSUED: "waiting",
        State.RUNNING: "waiting",
        State.EXPIRED: "bad",
        State.REMEDIED: "good",
    }

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    ground = models.CharField(_("ground"), max_length=20, choices=Ground)
    demand = models.TextField(_("what must be remedied"))
    days = models.PositiveSmallIntegerField(_("days from delivery"))
    remedy_by = models.DateTimeField(_("remedy by"), null=True, blank=True)
    answer = models.TextField(_("the member's answer"), blank=True)
    answered_at = models.DateTimeField(_("answered at"), null=True, blank=True)

    class Meta(BoardCase.Meta):
        verbose_name = _("call to remedy")
        verbose_name_plural = _("calls to remedy")
        triggers = frozen_when(pgtrigger.Q(old__state__in=["discarded", "remedied", "enforced"]))

    @transition(state, State.DRAFT, State.ISSUED, label=_("Issued the call"))
    def adopt(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Closed the matter"))
    def discard(self) -> None: ...

    @transition(state, State.ISSUED, State.RUNNING, label=_("Started the time to remedy"))
    def deliver(self) -> None: ...

    @transition(state, State.RUNNING, State.EXPIRED, label=_("The time to remedy ran out"))
    def expire(self) -> None: ...

    @transition(state, list(OPEN), None, label=_("Answered the call"))
    def reply(self) -> None: ...

    @transition(state, list(OPEN), State.REMEDIED, label=_("Confirmed the remedy"))
    def confirm(self) -> None: ...

    @transition(
        state, [State.RUNNING, State.EXPIRED], State.ENFORCED, label=_("Suspended the member")
    )
    def enforce(self) -> None: ...


class Measure(BoardCase):
    """A warning or a fine. The harsher measures are a `Suspension` or a `Revocation`."""

    class Kind(models.TextChoices):
        WARNING = "warning", pgettext_lazy("measure", "Warning")
        FINE = "fine", pgettext_lazy("measure", "Fine")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("resolution", "draft")
        DISCARDED = "discarded", pgettext_lazy("resolution", "discarded")
        IMPOSED = "imposed", pgettext_lazy("measure", "imposed")
        OVERTURNED = "overturned", _("overturned on appeal")

    tones = {State.DRAFT: "waiting", State.IMPOSED: "bad"}

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    amount = models.DecimalField(
        _("amount in PLN"), max_digits=12, decimal_places=2, null=True, blank=True
    )

    class Meta(BoardCase.Meta):
        verbose_name = _("warning or fine")
        verbose_name_plural = _("warnings and fines")
        constraints = [
            models.CheckConstraint(
                name="only_a_fine_has_an_amount",
                condition=Q(kind="warning", amount=None)
                | Q(kind="fine", amount__isnull=False, amount__gt=0),
            )
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state="draft"), but=["state"])

    @property
    def caption(self) -> str:
        return self.get_kind_display()

    @transition(state, State.DRAFT, State.IMPOSED, label=_("Imposed the measure"))
    def adopt(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Closed the matter"))
    def discard(self) -> None: ...

    @transition(state, State.IMPOSED, State.OVERTURNED, label=_("Overturned on appeal"))
    def overturn(self) -> None: ...


class Suspension(BoardCase):
    """Bars orders from `effective_from` until `effective_until`, whatever the state says."""

    class Procedure(models.TextChoices):
        AFTER_CALL = "after_call", _("After a call to remedy")
        URGENT = "urgent", _("Urgent, with no call")
        DISCIPLINARY = "disciplinary", _("As a disciplinary measure")
        CLEARING = "clearing", _("At the clearing house's request")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("resolution", "draft")
        DISCARDED = "discarded", pgettext_lazy("resolution", "discarded")
        IMPOSED = "imposed", pgettext_lazy("suspension", "imposed")
        ENDED = "ended", pgettext_lazy("suspension", "ended")
        LIFTED = "lifted", pgettext_lazy("suspension", "lifted early")
        OVERTURNED = "overturned", _("overturned on appeal")

    tones = {State.DRAFT: "waiting", State.IMPOSED: "bad"}

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    procedure = models.CharField(_("procedure"), max_length=20, choices=Procedure)
    ground = models.CharField(_("ground"), max_length=20, choices=Ground, blank=True)
    call = models.ForeignKey(
        RemedyCall, models.PROTECT, "+", verbose_name=_("call to remedy"), null=True, blank=True
    )
    request = models.TextField(_("the clearing house's request"), blank=True)
    # Whole markets. Single series of any other market are in `instruments`.
    markets = ArrayField(models.CharField(max_length=10, choices=Market), default=list, blank=True)
    instruments = models.ManyToManyField("instruments.Instrument", related_name="+", blank=True)
    effective_from = models.DateTimeField(_("in force from"), null=True, blank=True)
    effective_until = models.DateTimeField(_("in force until"))
    remedy_by = models.DateTimeField(_("remove the causes by"), null=True, blank=True)
    remedied_at = models.DateTimeField(_("causes removed at"), null=True, blank=True)
    # A start or an end that has yet to be signalled.
    signal_at = models.DateTimeField(null=True, blank=True)

    class Meta(BoardCase.Meta):
        verbose_name = _("suspension of a member")
        verbose_name_plural = _("suspensions of members")
        constraints = [
            models.CheckConstraint(
                name="member_suspension_runs_forward",
                condition=Q(effective_from__lte=F("effective_until")),
            ),
            models.CheckConstraint(
                name="only_an_imposed_suspension_starts",
                condition=Q(state__in=["draft", "discarded"], effective_from=None)
                | (~Q(state__in=["draft", "discarded"]) & Q(effective_from__isnull=False)),
            ),
        ]
        triggers = never_removed()

    @property
    def scope(self) -> list[Any]:
        return [*map(Market, self.markets), *(series.code for series in self.instruments.all())]

    @transition(state, State.DRAFT, State.IMPOSED, label=_("Suspended the member"))
    def adopt(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Closed the matter"))
    def discard(self) -> None: ...

    @transition(state, State.IMPOSED, State.ENDED, label=_("The suspension ran out"))
    def end(self) -> None: ...

    @transition(state, State.IMPOSED, State.LIFTED, label=_("Lifted the member's suspension"))
    def lift(self) -> None: ...

    @transition(state, [State.IMPOSED, State.ENDED], None, label=_("Confirmed the remedy"))
    def confirm(self) -> None: ...

    @transition(
        state,
        [State.IMPOSED, State.ENDED, State.LIFTED],
        State.OVERTURNED,
        label=_("Overturned on appeal"),
    )
    def overturn(self) -> None: ...
