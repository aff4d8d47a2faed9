from datetime import timedelta

import pytest

from brokers.models import Certificate
from brokers.services import certificates, keeping, trainings
from core.calendar import today
from core.models import Document, Email
from core.ui import navigation
from core.venues import Venue
from tests.brokers.factories import make_broker
from tests.helpers import START, make_user, pdf_text, refused

TICK = timedelta(microseconds=1)
BEGINS = START + timedelta(days=7)
PLAN = {"title": "Szkolenie OTF", "venues": [Venue.OTF], "place": "Sala 1", "seats": 2}


@pytest.fixture
def training(clock, officer):
    return trainings.schedule(starts_at=BEGINS, actor=officer, **PLAN)


@pytest.fixture
def enrol(training, supervisor):
    def enrol(name="Gęślą", actor=supervisor):
        email = f"{name.encode().hex()}@firma.example"
        return trainings.enrol(training, full_name=f"Jaźń {name}", email=email, actor=actor)

    return enrol


def test_an_officer_schedules_a_training_that_lies_ahead(clock, officer, board):
    with refused("forbidden"):
        trainings.schedule(starts_at=BEGINS, actor=board, **PLAN)
    with refused("in_the_past"):
        trainings.schedule(starts_at=START, actor=officer, **PLAN)
    assert trainings.schedule(starts_at=START + TICK, actor=officer, **PLAN).pass_mark_percent == 70


def test_enrolment_and_withdrawal_close_when_the_training_starts(enrol, supervisor, clock):
    clock.move_to(BEGINS - TICK)
    assert trainings.withdraw(enrol(), actor=supervisor).state == "withdrawn"
    enrolment = enrol()
    clock.move_to(BEGINS)
    with refused("enrolment_closed"):
        enrol("Drugi")
    with refused("enrolment_closed"):
        trainings.withdraw(enrolment, actor=supervisor)


def test_a_person_takes_one_seat_and_seats_run_out(enrol, company):
    enrolment = enrol()
    with refused("already_enrolled"):
        enrol()
    with refused("not_supervising"):
        enrol("Drugi", actor=make_broker(company))
    applicant = make_user()
    with refused("not_supervising"):
        trainings.withdraw(enrolment, actor=applicant)
    enrol("Drugi", actor=applicant)
    with refused("training_full"):
        enrol("Trzeci")


@pytest.mark.parametrize(("score", "state"), [(70, "passed"), (69, "failed"), (None, "absent")])
def test_a_result_is_recorded_once_and_not_before_the_exam(enrol, officer, clock, score, state):
    def waiting():
        return [t for t in navigation.tasks_of(officer) if "exam results" in str(t.label)]

    enrolment = enrol()
    clock.move_to(BEGINS - TICK)
    assert not waiting()
    with refused("exam_ahead"):
        trainings.record_result(enrolment, score_percent=score, actor=officer)
    clock.move_to(BEGINS)
    assert waiting()
    assert trainings.record_result(enrolment, score_percent=score, actor=officer).state == state
    assert Certificate.objects.filter(enrolment=enrolment).exists() == (state == "passed")
    assert not waiting()
    with refused("wrong_state"):
        trainings.record_result(enrolment, score_percent=100, actor=officer)


def test_a_pass_gives_a_certificate_for_the_trainings_venues(enrol, officer, supervisor, clock):
    enrolment = enrol()
    clock.move_to(BEGINS)
    with refused("forbidden"):
        trainings.record_result(enrolment, score_percent=90, actor=supervisor)
    trainings.record_result(enrolment, score_percent=90, actor=officer)
    text = pdf_text(Document.objects.get(kind="exam_certificate", company=supervisor.company))
    assert all(part in text for part in ("EGZ/1/2027", "Jaźń Gęślą", "19 stycznia 2027", "90%"))
    who = {"full_name": "Jaźń Gęślą", "email": enrolment.person.email}
    terms = {"certificate_number": "egz/1/2027", "knf_licence_number": "1", "is_qualified": True}
    with refused("certificate_venue"):
        keeping.add_broker(venues=[Venue.RIF_FUTURES], actor=supervisor, **who, **terms)
    with refused("certificate_venue"):
        certificates.record_certificate(
            number="EGZ/1/2027", venues=Venue.values, passed_on=today(), actor=officer, **who
        )
    assert keeping.add_broker(venues=[Venue.OTF], actor=supervisor, **who, **terms)
    with refused("has_results"):
        trainings.call_off(enrolment.training, reason="x", actor=officer)


def test_calling_off_frees_the_seats_and_tells_the_participants(enrol, training, officer):
    enrolment = enrol()
    trainings.call_off(training, reason="Awaria sali", actor=officer)
    enrolment.refresh_from_db()
    assert enrolment.state == "withdrawn"
    assert Email.objects.filter(to=enrolment.person.email, body__contains="Awaria").exists()
    with refused("enrolment_closed"):
        enrol()


def test_only_an_officer_records_a_paper_certificate_of_a_past_exam(officer, supervisor):
    paper = {"full_name": "Jan", "email": "jan@firma.example", "number": "1", "venues": ["otf"]}
    with refused("forbidden"):
        certificates.record_certificate(passed_on=today(), actor=supervisor, **paper)
    with refused("exam_ahead"):
        certificates.record_certificate(passed_on=today() + timedelta(1), actor=officer, **paper)
    assert certificates.record_certificate(passed_on=today(), actor=officer, **paper)
