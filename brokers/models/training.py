"""The exchange's trainings, their exams and certificates (SZO §8.2d, OTF §34.1c)."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_fsm import FSMField

from brokers.models.people import Person
from core.models import Company
from core.models.base import Workflow, never_removed, transition
from core.venues import Venue


class Training(Workflow):
    class State(models.TextChoices):
        SCHEDULED = "scheduled", pgettext_lazy("training", "Scheduled")
        CANCELLED = "cancelled", pgettext_lazy("training", "Called off")

    tones = {State.SCHEDULED: "good", State.CANCELLED: "bad"}

    state = FSMField(_("state"), choices=State.choices, default=State.SCHEDULED, protected=True)
    title = models.CharField(_("title"), max_length=200)
    venues = ArrayField(models.CharField(max_length=20, choices=Venue), verbose_name=_("venues"))
    starts_at = models.DateTimeField(_("starts at"))
    place = models.CharField(pgettext_lazy("training", "place"), max_length=200)
    seats = models.PositiveSmallIntegerField(_("seats"))
    pass_mark_percent = models.PositiveSmallIntegerField(_("pass mark (%)"))

    class Meta:
        verbose_name = _("training")
        verbose_name_plural = _("trainings")
        ordering = ["-starts_at", "-id"]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("training-detail", args=[self.pk])

    @transition(state, State.SCHEDULED, State.CANCELLED, label=_("Called off the training"))
    def cancel(self) -> None: ...


class Enrolment(Workflow):
    class State(models.TextChoices):
        ENROLLED = "enrolled", pgettext_lazy("enrolment", "Enrolled")
        WITHDRAWN = "withdrawn", pgettext_lazy("enrolment", "Withdrawn")
        PASSED = "passed", pgettext_lazy("enrolment", "Passed")
        FAILED = "failed", pgettext_lazy("enrolment", "Failed")
        ABSENT = "absent", pgettext_lazy("enrolment", "Absent")

    tones = {State.ENROLLED: "waiting", State.PASSED: "good", State.FAILED: "bad"}

    state = FSMField(_("state"), choices=State.choices, default=State.ENROLLED, protected=True)
    training = models.ForeignKey(Training, models.PROTECT, "enrolments", verbose_name=_("training"))
    person = models.ForeignKey(Person, models.PROTECT, "enrolments", verbose_name=_("person"))
    company = models.ForeignKey(Company, models.PROTECT, "enrolments", verbose_name=_("company"))
    enrolled_at = models.DateTimeField(_("enrolled at"), default=timezone.now)
    score_percent = models.PositiveSmallIntegerField(_("score (%)"), null=True, blank=True)

    class Meta:
        verbose_name = _("enrolment")
        verbose_name_plural = _("enrolments")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["training", "person"], condition=~Q(state="withdrawn"), name="enrolled_once"
            )
        ]
        triggers = never_removed()

    def __str__(self) -> str:
        return f"{self.person}: {self.training}"

    def get_absolute_url(self) -> str:
        return reverse("enrolment-detail", args=[self.pk])

    @transition(state, State.ENROLLED, State.WITHDRAWN, label=_("Withdrew the enrolment"))
    def withdraw(self) -> None: ...

    @transition(state, State.ENROLLED, State.PASSED, label=_("Recorded a passed exam"))
    def mark_passed(self) -> None: ...

    @transition(state, State.ENROLLED, State.FAILED, label=_("Recorded a failed exam"))
    def mark_failed(self) -> None: ...

    @transition(state, State.ENROLLED, State.ABSENT, label=_("Recorded an absence from the exam"))
    def mark_absent(self) -> None: ...


class Certificate(models.Model):
    """Proof of a passed exam. One with no enrolment was issued on paper, and recorded later."""

    number = models.CharField(_("exam certificate number"), max_length=40, unique=True)
    person = models.ForeignKey(Person, models.PROTECT, "certificates", verbose_name=_("person"))
    venues = ArrayField(models.CharField(max_length=20, choices=Venue), verbose_name=_("venues"))
    passed_on = models.DateField(_("exam passed on"))
    enrolment = models.OneToOneField(
        Enrolment, models.PROTECT, related_name="certificate", null=True, blank=True
    )

    class Meta:
        verbose_name = _("exam certificate")
        verbose_name_plural = _("exam certificates")
        ordering = ["-id"]
        triggers = never_removed()

    def __str__(self) -> str:
        return self.number
