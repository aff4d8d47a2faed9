import pgtrigger
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField

from core.models.base import About, Workflow, frozen_when, transition
from core.models.people import Company, User
from core.resolution_kinds import KINDS
from core.venues import Venue


class Resolution(About, Workflow):
    """A decision (uchwała) of the Management Board or the Supervisory Board. Its text is Polish."""

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("resolution", "draft")
        ADOPTED = "adopted", pgettext_lazy("resolution", "adopted")
        DISCARDED = "discarded", pgettext_lazy("resolution", "discarded")

    class Body(models.TextChoices):
        BOARD = "board", _("Management Board")
        COUNCIL = "council", _("Supervisory Board")

    tones = {State.DRAFT: "waiting", State.ADOPTED: "good"}

    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    number = models.CharField(_("number"), max_length=30, blank=True)
    kind = models.CharField(_("kind"), max_length=60)
    body = models.CharField(_("deciding body"), max_length=10, choices=Body, default=Body.BOARD)
    venue = models.CharField(_("venue"), max_length=20, choices=Venue, blank=True)
    company = models.ForeignKey(
        Company, models.PROTECT, "resolutions", verbose_name=_("company"), null=True, blank=True
    )
    is_public = models.BooleanField(_("public"), default=False)

    title = models.CharField(_("subject"), max_length=500)
    legal_basis = models.CharField(_("legal basis"), max_length=300)
    provisions = models.JSONField(_("provisions"))
    reasons = models.TextField(_("reasons"), blank=True)
    # What the kind's `apply` needs in order to carry the resolution out.
    terms = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    drafted_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("drafted by"), null=True, blank=True
    )
    drafted_at = models.DateTimeField(_("drafted at"), default=timezone.now)
    adopt_by = models.DateTimeField(_("decide by"), null=True, blank=True)
    adopted_by = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("adopted by"), null=True, blank=True
    )
    adopted_at = models.DateTimeField(_("adopted at"), null=True, blank=True)
    effective_at = models.DateTimeField(_("in force from"), null=True, blank=True)

    appeal_days = models.PositiveSmallIntegerField(_("days to appeal"), null=True, blank=True)
    appeal_basis = models.CharField(max_length=100, blank=True)
    delivered_at = models.DateTimeField(_("delivered at"), null=True, blank=True)
    appeal_deadline = models.DateTimeField(_("appeal by"), null=True, blank=True)

    class Meta(About.Meta):
        verbose_name = _("resolution")
        verbose_name_plural = _("resolutions")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=~Q(number=""), name="resolution_number"
            ),
            models.UniqueConstraint(
                fields=["about_type", "about_id"],
                condition=Q(state="draft"),
                name="one_draft_per_record",
            ),
            models.CheckConstraint(
                condition=~Q(drafted_by=models.F("adopted_by")), name="drafter_does_not_adopt"
            ),
        ]
        triggers = [
            *frozen_when(~pgtrigger.Q(old__state="draft"), but=["delivered_at", "appeal_deadline"]),
            pgtrigger.Protect(
                name="delivered_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__delivered_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        if self.number:
            return gettext("Resolution %(number)s") % {"number": self.number}
        return gettext("Draft resolution: %(kind)s") % {"kind": self.get_kind_display()}

    def get_absolute_url(self) -> str:
        return reverse("resolution-detail", args=[self.pk])

    def get_kind_display(self) -> str:
        return str(KINDS[self.kind].label)

    @transition(state, State.DRAFT, State.ADOPTED, label=_("Adopted the resolution"))
    def adopt(self) -> None: ...

    @transition(state, State.DRAFT, State.DISCARDED, label=_("Discarded the draft"))
    def discard(self) -> None: ...
