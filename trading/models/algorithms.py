"""The register of algorithms (RIF 2021 §18; OTF §65) and tests of members' software (OTF §30)."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from core.models import Company, User
from core.models.base import Workflow, append_only, frozen_when, transition
from core.venues import Market, Venue
from trading.models.orders import CODE_LENGTH

ENDED = ["refused", "withdrawn"]


class Algorithm(Workflow):
    class State(models.TextChoices):
        NOTIFIED = "notified", pgettext_lazy("algorithm", "notified")
        REGISTERED = "registered", pgettext_lazy("algorithm", "registered")
        SUSPENDED = "suspended", pgettext_lazy("algorithm", "suspended")
        REFUSED = "refused", pgettext_lazy("algorithm", "refused")
        WITHDRAWN = "withdrawn", pgettext_lazy("algorithm", "withdrawn")

    LIVE = (State.NOTIFIED, State.REGISTERED, State.SUSPENDED)
    tones = {
        State.NOTIFIED: "waiting",
        State.REGISTERED: "good",
        State.SUSPENDED: "bad",
        State.REFUSED: "bad",
    }

    company = models.ForeignKey(Company, models.PROTECT, "algorithms", verbose_name=_("member"))
    code = models.CharField(_("algorithm's id"), max_length=CODE_LENGTH)
    state = FSMField(_("state"), choices=State, default=State.NOTIFIED, protected=True)
    purpose = models.TextField(_("what it does"))
    markets = ArrayField(models.CharField(max_length=10, choices=Market), verbose_name=_("markets"))
    supervisor = models.ForeignKey(
        User, models.PROTECT, "+", verbose_name=_("responsible supervising broker")
    )
    regulators_informed_on = models.DateField(_("regulators informed on"), null=True, blank=True)
    notified_at = models.DateTimeField(_("notified at"), default=timezone.now)
    registered_at = models.DateTimeField(_("registered at"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("algorithm")
        verbose_name_plural = _("algorithms")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["company", "code"], condition=~Q(state__in=ENDED), name="algorithm_code"
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__state__in=ENDED))

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("algorithm-detail", args=[self.pk])

    @property
    def venues(self) -> list[Venue]:
        return sorted({Market(market).venue for market in self.markets})

    @transition(state, State.NOTIFIED, State.REGISTERED, label=_("Registered the algorithm"))
    def register(self) -> None: ...

    @transition(state, State.NOTIFIED, State.REFUSED, label=_("Refused the algorithm"))
    def refuse(self) -> None: ...

    @transition(state, State.REGISTERED, State.SUSPENDED, label=_("Suspended the algorithm"))
    def suspend(self) -> None: ...

    @transition(state, State.SUSPENDED, State.REGISTERED, label=_("Reinstated the algorithm"))
    def reinstate(self) -> None: ...

    @transition(state, list(LIVE), State.WITHDRAWN, label=_("Withdrew the algorithm"))
    def withdraw(self) -> None: ...


class AlgorithmDeclaration(models.Model):
    """The member's word that one version was tested, and how."""

    algorithm = models.ForeignKey(Algorithm, models.PROTECT, "declarations", db_index=False)
    version = models.CharField(pgettext_lazy("software", "version"), max_length=50)
    tested_on = models.DateField(_("tested on"))
    tests = models.TextField(_("how it was tested"))
    change = models.TextField(_("what changed"), blank=True)
    declared_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("declared by"))
    declared_at = models.DateTimeField(_("declared at"), default=timezone.now)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["algorithm", "version"], name="one_declaration")
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.algorithm} {self.version}"


class ConformanceTest(Workflow):
    class State(models.TextChoices):
        REQUESTED = "requested", pgettext_lazy("conformance test", "waiting for a date")
        SCHEDULED = "scheduled", pgettext_lazy("conformance test", "scheduled")
        HELD = "held", pgettext_lazy("conformance test", "waiting for the decision")
        APPROVED = "approved", pgettext_lazy("conformance test", "software allowed")
        REFUSED = "refused", pgettext_lazy("conformance test", "software not allowed")
        WITHDRAWN = "withdrawn", pgettext_lazy("conformance test", "withdrawn")

    AHEAD = (State.REQUESTED, State.SCHEDULED)
    tones = {
        State.REQUESTED: "waiting",
        State.SCHEDULED: "waiting",
        State.HELD: "waiting",
        State.APPROVED: "good",
        State.REFUSED: "bad",
    }

    company = models.ForeignKey(
        Company, models.PROTECT, "conformance_tests", verbose_name=_("member")
    )
    state = FSMField(_("state"), choices=State, default=State.REQUESTED, protected=True)
    # Empty until the test is held, if the membership application only said that there is some.
    software = models.CharField(_("software and version"), max_length=200, blank=True)
    requested_at = models.DateTimeField(_("notified at"), default=timezone.now)
    scheduled_for = models.DateTimeField(_("date of the test"), null=True, blank=True)
    instructions = models.TextField(_("scope and instructions"), blank=True)
    has_passed = models.BooleanField(_("test passed"), null=True, blank=True)
    findings = models.TextField(_("findings"), blank=True)

    class Meta:
        verbose_name = _("conformance test")
        verbose_name_plural = _("conformance tests")
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=~Q(state="approved") | Q(has_passed__isnull=False, has_passed=True),
                name="allowed_software_has_passed",
            )
        ]
        triggers = frozen_when(pgtrigger.Q(old__state__in=["approved", *ENDED]))

    def __str__(self) -> str:
        return f"{self.company}, {self.software}" if self.software else str(self.company)

    def get_absolute_url(self) -> str:
        return reverse("conformance-test-detail", args=[self.pk])

    @transition(state, list(AHEAD), State.SCHEDULED, label=_("Set the date of the test"))
    def schedule(self) -> None: ...

    @transition(state, State.SCHEDULED, State.HELD, label=_("Recorded the test's result"))
    def record_result(self) -> None: ...

    @transition(state, State.HELD, State.APPROVED, label=_("Allowed the software"))
    def approve(self) -> None: ...

    @transition(state, State.HELD, State.REFUSED, label=_("Did not allow the software"))
    def refuse(self) -> None: ...

    @transition(state, list(AHEAD), State.WITHDRAWN, label=_("Withdrew from the test"))
    def withdraw(self) -> None: ...
