"""Trainings, and the exams that end them (RIF 2015 §35, RIF 2021 §38, OTF §34)."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers import conditions, rules
from brokers.conditions import Particulars
from brokers.models import Enrolment, Person, Training
from brokers.services import certificates, keeping
from core import audit
from core.actors import Actor, require
from core.errors import Conflict, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import notices
from core.text import phrase, verbatim
from core.venues import Venue
from core.workflow import advance, lock

EXAMINERS = frozenset({Role.OFFICER})
MAX_SEATS = 500


@transaction.atomic
def schedule(
    *, title: str, venues: list[str], starts_at: datetime, place: str, seats: int, actor: Actor
) -> Training:
    """Announce a training. Its pass mark is the one in force now."""
    require(actor, *EXAMINERS)
    if starts_at <= timezone.now():
        raise Refusal("in_the_past", _("The training must start later."), field="starts_at")
    training = Training.objects.create(
        title=title,
        venues=[venue for venue in Venue.values if venue in venues],
        starts_at=starts_at,
        place=place,
        seats=seats,
        pass_mark_percent=rules.PASS_MARK.at(),
    )
    audit.record("training.schedule", _("Scheduled a training"), actor=actor, about=training)
    notices.publish(
        "training.scheduled",
        phrase(_("Training for brokers: %(title)s"), title=title),
        phrase(_("It starts at %(start)s. Place: %(place)s."), start=starts_at, place=place),
        about=training,
        link=training.get_absolute_url(),
    )
    return training


@transaction.atomic
def call_off(training: Training, *, reason: str, actor: Actor) -> Training:
    """Call off a training that has no results yet, and tell those who had enrolled."""
    require(actor, *EXAMINERS)
    training = lock(training, "cancel")
    standing = list(training.enrolments.exclude(state=Enrolment.State.WITHDRAWN))
    if any(each.state != Enrolment.State.ENROLLED for each in standing):
        raise Conflict("has_results", _("Results of this training are already recorded."))
    advance(training, "cancel", actor=actor, reason=reason)
    for enrolment in standing:
        advance(lock(enrolment), "withdraw", actor=actor, reason=reason)
        title = phrase(_("The training is called off: %(what)s"), what=enrolment)
        _tell(enrolment, "training.cancelled", title, verbatim(reason))
    return training


@transaction.atomic
def enrol(
    training: Training, *, full_name: str, email: str, company: Company | None = None, actor: User
) -> Enrolment:
    """Take a seat for one of the company's people, until the training starts. Applicants can."""
    company = keeping.company_for(actor, company)
    keeping.require_keeper(actor, company)
    training = lock(training)
    if not is_open(training):
        raise Conflict("enrolment_closed", _("Enrolment for this training has closed."))
    person = conditions.known_person(Particulars(full_name, email))
    person = person or Person.objects.create(full_name=full_name, email=email)
    seated = training.enrolments.exclude(state=Enrolment.State.WITHDRAWN)
    if seated.filter(person=person).exists():
        raise Conflict("already_enrolled", _("This person is already enrolled."), field="email")
    if seated.count() >= training.seats:
        raise Conflict("training_full", _("All seats at this training are taken."))
    enrolment = training.enrolments.create(person=person, company=company)
    audit.record("enrolment.enrol", _("Enrolled for a training"), actor=actor, about=enrolment)
    message = _("It starts at %(start)s. Place: %(place)s.")
    body = phrase(message, start=training.starts_at, place=training.place)
    _tell(enrolment, "training.enrolled", phrase(_("Enrolled: %(what)s"), what=enrolment), body)
    return enrolment


@transaction.atomic
def withdraw(enrolment: Enrolment, *, actor: User) -> Enrolment:
    """Give up the seat, until the training starts."""
    require(actor, *keeping.KEEPERS)
    keeping.require_keeper(actor, enrolment.company)
    enrolment = lock(enrolment, "withdraw")
    if not is_open(enrolment.training):
        raise Conflict("enrolment_closed", _("Enrolment for this training has closed."))
    advance(enrolment, "withdraw", actor=actor)
    return enrolment


@transaction.atomic
def record_result(enrolment: Enrolment, *, score_percent: int | None, actor: Actor) -> Enrolment:
    """Record the exam's score, or none for an absence. The pass mark earns a certificate."""
    require(actor, *EXAMINERS)
    training = lock(enrolment.training)
    enrolment = lock(enrolment, "mark_passed")
    if timezone.now() < training.starts_at:
        raise Conflict("exam_ahead", _("The day of the exam has not come yet."))
    if score_percent is not None and not 0 <= score_percent <= 100:
        raise Refusal("score_range", _("A score is from 0 to 100."), field="score_percent")
    enrolment.score_percent = score_percent
    if score_percent is None:
        outcome = "mark_absent"
    else:
        outcome = "mark_passed" if score_percent >= training.pass_mark_percent else "mark_failed"
    advance(enrolment, outcome, actor=actor, score_percent=score_percent)
    body = phrase(_("Result: %(state)s."), state=Enrolment.State(enrolment.state))
    if enrolment.state == Enrolment.State.PASSED:
        message = _("The exam is passed. The certificate's number is %(number)s.")
        body = phrase(message, number=certificates.issue(enrolment).number)
    _tell(enrolment, "training.result", phrase(_("Exam result: %(what)s"), what=enrolment), body)
    return enrolment


def is_open(training: Training) -> bool:
    return training.state == Training.State.SCHEDULED and timezone.now() < training.starts_at


def _tell(enrolment: Enrolment, kind: str, title: StrOrPromise, body: StrOrPromise) -> None:
    representatives = enrolment.company.users.filter(is_active=True, is_representative=True)
    notices.tell_company(
        enrolment.company,
        kind,
        title,
        body,
        about=enrolment,
        link=enrolment.get_absolute_url(),
        data={"enrolment": enrolment.pk},
        mail_to=[enrolment.person.email, *representatives],
    )
