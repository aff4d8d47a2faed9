"""Trainings and enrolments, in the portal and in the admin."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from brokers import forms
from brokers.models import Enrolment, Training
from brokers.selectors import register
from brokers.services import keeping, trainings
from brokers.views.register import VENUES, keeps
from core.models import User
from core.roles import Role
from core.ui.cells import Column, Link, badge, page_url
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, table
from core.ui.steps import Step

CERTIFICATE: Column = (_("Exam certificate"), lambda row: str(getattr(row, "certificate", "")))


def _has_a_seat(training: Any) -> bool:
    return trainings.is_open(training) and training.taken < training.seats


def stage(training: Any) -> str:
    if training.state == Training.State.CANCELLED:
        return badge(training.get_state_display(), "bad")
    if not trainings.is_open(training):
        return badge(_("Enrolment closed"))
    if training.taken >= training.seats:
        return badge(_("No seats left"), "waiting")
    return badge(_("Enrolment open"), "good")


def has_begun(enrolment: Enrolment, user: User) -> bool:
    return not trainings.is_open(enrolment.training)


class TrainingText(RecordPages):
    columns: Sequence[Column] = [
        "title",
        "starts_at",
        VENUES,
        (_("Free seats"), lambda training: training.seats - training.taken),
        (_("State"), stage),
    ]
    facts: Sequence[Column] = [*columns[1:], "place", "pass_mark_percent"]
    steps = [
        Step(
            "enrol",
            _("Enrol a person"),
            trainings.enrol,
            keeping.KEEPERS,
            forms.EnrolmentForm,
            done=_("The person is enrolled."),
            when=lambda training, user: _has_a_seat(training) and keeps(None, user),
        ),
        Step(
            "call-off",
            _("Call off the training"),
            trainings.call_off,
            trainings.EXAMINERS,
            forms.Reasoned,
            transition="cancel",
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Training]:
        return register.trainings(user)

    def sections(self, record: Training, user: User) -> Iterable[Section]:
        columns: list[Column] = [
            (_("Person"), lambda row: Link(row.person.full_name, page_url(row, user))),
            "company",
            "state",
            "score_percent",
            CERTIFICATE,
        ]
        enrolled = register.enrolments(user).filter(training=record).order_by("id")
        empty = _("Nobody is enrolled yet.")
        if user.company_id:
            empty = _("Nobody from your company is enrolled.")
        yield table(_("Participants"), enrolled, columns, user, empty=empty)


class EnrolmentText(RecordPages):
    columns: Sequence[Column] = [
        "person__full_name",
        "training",
        "training__starts_at",
        "state",
        "score_percent",
        CERTIFICATE,
    ]
    facts: Sequence[Column] = ["company", *columns[1:], "training__pass_mark_percent"]
    steps = [
        Step(
            "result",
            _("Record the score"),
            trainings.record_result,
            trainings.EXAMINERS,
            forms.ResultForm,
            transition="mark_passed",
            when=has_begun,
            explanation=_("A pass issues the certificate. A result cannot be changed."),
        ),
        Step(
            "absent",
            _("Record an absence"),
            partial(trainings.record_result, score_percent=None),
            trainings.EXAMINERS,
            transition="mark_absent",
            when=has_begun,
        ),
        Step(
            "withdraw",
            _("Give up the seat"),
            trainings.withdraw,
            keeping.KEEPERS,
            transition="withdraw",
            when=lambda enrolment, user: not has_begun(enrolment, user) and keeps(None, user),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Enrolment]:
        return register.enrolments(user)


class TrainingPages(TrainingText, PortalPages):
    name = "training"
    title = _("Trainings and exams")
    introduction = _("Every broker completes a training and passes its exam. Applicants can enrol.")
    empty = _("No training is scheduled yet.")
    roles = {Role.MEMBER}

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(EnrolmentPages.title, reverse("enrolment-list"))]


class EnrolmentPages(EnrolmentText, PortalPages):
    name = "enrolment"
    title = _("Our enrolments and results")
    empty = _("Nobody from your company is enrolled. Open a training to enrol someone.")
    roles = {Role.MEMBER}
    search_fields = ["person__full_name", "certificate__number"]
