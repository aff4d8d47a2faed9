"""Exam certificates: those issued here, and older ones on paper."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from brokers import conditions
from brokers.conditions import Particulars, Terms
from brokers.models import Certificate, Enrolment, Person
from core import audit
from core.actors import Actor, require
from core.calendar import today, warsaw_date
from core.errors import Refusal
from core.numbering import next_number
from core.roles import INSIDERS, Role
from core.services import documents
from core.text import phrase
from core.venues import Venue

KIND = "exam_certificate"


def issue(enrolment: Enrolment) -> Certificate:
    """For the service that records a passed exam."""
    training = enrolment.training
    # A paper certificate may have taken a number of this series.
    while conditions.certificate_numbered(number := f"EGZ/{next_number('certificate')}"):
        pass
    certificate = Certificate.objects.create(
        number=number,
        person=enrolment.person,
        venues=training.venues,
        passed_on=warsaw_date(training.starts_at),
        enrolment=enrolment,
    )
    documents.issue_pdf(
        kind=KIND,
        title=f"Zaświadczenie o zdaniu egzaminu nr {number}",
        template="documents/exam_certificate.html",
        facts={
            "person": enrolment.person.full_name,
            "company": enrolment.company.name,
            "training": training.title,
            "venues": [Venue(venue).official_name for venue in training.venues],
            "passed_on": certificate.passed_on,
            "score": enrolment.score_percent,
            "pass_mark": training.pass_mark_percent,
        },
        about=enrolment,
        roles=INSIDERS,
        company=enrolment.company,
    )
    return certificate


@transaction.atomic
def record_certificate(
    *, full_name: str, email: str, number: str, venues: list[str], passed_on: date, actor: Actor
) -> Certificate:
    """Record a certificate that the exchange issued on paper, or add venues to one."""
    require(actor, Role.OFFICER)
    person = conditions.known_person(Particulars(full_name, email), Terms(number))
    person = person or Person.objects.create(full_name=full_name, email=email)
    return enter_paper(person, number, venues, passed_on, actor=actor)


def enter_paper(
    person: Person, number: str, venues: Collection[str], passed_on: date, *, actor: Actor
) -> Certificate:
    """For services that have checked the actor, and that the number is nobody else's."""
    if passed_on > today():
        raise not_yet()
    certificate = conditions.certificate_numbered(number) or Certificate(
        number=conditions.number(number), person=person, venues=[], passed_on=passed_on
    )
    if added := [venue for venue in venues if venue not in certificate.venues]:
        if certificate.enrolment_id:
            raise conditions.wrong_venue(added[0])
        certificate.venues = [v for v in Venue.values if v in added or v in certificate.venues]
        certificate.save()
        summary = phrase(_("Recorded the exam certificate of %(name)s"), name=person.full_name)
        audit.record("certificate.record", summary, actor=actor, about=certificate, venues=added)
    return certificate


def not_yet() -> Refusal:
    return Refusal("exam_ahead", _("The day of the exam has not come yet."), field="passed_on")
