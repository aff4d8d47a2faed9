import pgtrigger
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models.base import Workflow, frozen_when, transition
from core.models.people import Company, User
from core.models.resolutions import Resolution


class Appeal(Workflow):
    """A company's appeal (odwołanie) to the Supervisory Board. A resolution has at most one."""

    class State(models.TextChoices):
        FILED = "filed", pgettext_lazy("appeal", "awaiting a decision")
        DISMISSED = "dismissed", pgettext_lazy("appeal", "dismissed")
        ALLOWED = "allowed", pgettext_lazy("appeal", "allowed")
        WITHDRAWN = "withdrawn", pgettext_lazy("appeal", "withdrawn")

    tones = {State.FILED: "waiting", State.DISMISSED: "bad", State.ALLOWED: "good"}

    state = FSMField(_("state"), choices=State, default=State.FILED, protected=True)
    number = models.CharField(_("number"), max_length=30, unique=True)
    resolution = models.OneToOneField(
        Resolution, models.PROTECT, related_name="appeal", verbose_name=_("contested resolution")
    )
    company = models.ForeignKey(Company, models.PROTECT, "appeals", verbose_name=_("company"))
    grounds = models.TextField(_("grounds of the appeal"))
    filed_at = models.DateTimeField(_("filed at"))
    filed_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("entered by"), null=True, blank=True
    )
    decide_by = models.DateTimeField(_("decide by"), null=True, blank=True)
    # The Supervisory Board's latest question, until the company answers it.
    question = models.TextField(_("explanations requested"), blank=True)
    # Each is {"at": …, "question": …, "text": …}.
    explanations = models.JSONField(default=list)
    decision = models.OneToOneField(
        Resolution,
        models.PROTECT,
        related_name="+",
        verbose_name=_("Supervisory Board's resolution"),
        null=True,
        blank=True,
    )
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)

    class Meta:
        verbose_name = _("appeal")
        verbose_name_plural = _("appeals")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                name="appeal_is_decided_by_resolution",
                condition=Q(state__in=["filed", "withdrawn"], decision=None)
                | Q(state__in=["dismissed", "allowed"], decision__isnull=False),
            )
        ]
        triggers = frozen_when(~pgtrigger.Q(old__state="filed"))

    def __str__(self) -> str:
        return gettext("Appeal %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("appeal-detail", args=[self.pk])

    @transition(state, State.FILED, State.DISMISSED, label=_("Dismissed the appeal"))
    def dismiss(self) -> None: ...

    @transition(state, State.FILED, State.ALLOWED, label=_("Allowed the appeal"))
    def allow(self) -> None: ...

    @transition(state, State.FILED, State.WITHDRAWN, label=_("Withdrew the appeal"))
    def withdraw(self) -> None: ...

    @transition(state, State.FILED, State.FILED, label=_("Asked for explanations"))
    def ask(self) -> None: ...

    @transition(state, State.FILED, State.FILED, label=_("Gave explanations"))
    def explain(self) -> None: ...
