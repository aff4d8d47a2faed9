"""Trainings at every stage, and a member whose list of people changes over time."""

from datetime import time, timedelta

from brokers.models import Duty, Engagement, Training
from brokers.services import keeping, trainings
from core.calendar import at_warsaw, business_days, today
from core.venues import Venue
from tge_site.demo.cast import CAST
from tge_site.demo.stage import Demo, scene

# The member, the name, the mailbox and the score.
FIRST_CLASS = [
    ("a", "Iga Przykładowa", "iga", 92),
    ("b", "Leon Wzorcowy", "leon", 78),
    ("b", "Nina Testowa", "nina", 55),
    ("c", "Olaf Umowny", "olaf", None),
]


@scene(days_ago=90)
def open_the_first_training(demo: Demo) -> None:
    training = _schedule(demo, "Szkolenie maklerów RIF i OTF, edycja 1", days_ahead=7)
    for key, name, mailbox, _score in FIRST_CLASS:
        _enrol(demo, training, key, name, mailbox)


@scene(days_ago=75)
def certify_and_authorise(demo: Demo) -> None:
    seats = Training.objects.get().enrolments.order_by("id")
    for seat, (key, name, mailbox, score) in zip(seats, FIRST_CLASS, strict=True):
        seat = trainings.record_result(seat, score_percent=score, actor=demo.users["officer"])
        if hasattr(seat, "certificate"):
            keeping.add_broker(
                full_name=name,
                email=CAST[key].email(mailbox),
                position="Makler",
                phone=CAST[key].phone,
                venues=Venue.values,
                certificate_number=seat.certificate.number,
                knf_licence_number=f"DEMO-9{score}",
                is_qualified=True,
                actor=demo.users[f"supervisor_{key}"],
            )
    for name, mailbox, duty, venue in (
        ("Róża Fikcyjna", "ryzyko", Duty.VIEWER, Venue.OTF),
        ("Tymon Pokazowy", "systemy", Duty.TECHNICAL, Venue.OTF),
        ("Ula Zmyślona", "raporty", Duty.MIFID, Venue.RIF_ALLOWANCES),
    ):
        keeping.add_person(
            full_name=name,
            email=CAST["a"].email(mailbox),
            venues=[venue],
            duty=duty,
            actor=demo.users["supervisor_a"],
        )


@scene(days_ago=30, at="12:30")
def move_a_broker_to_another_member(demo: Demo) -> None:
    entry = Engagement.objects.get(email=CAST["b"].email("leon"))
    keeping.remove(entry, reason="Rozwiązanie umowy o pracę", actor=demo.users["supervisor_b"])
    keeping.add_broker(
        full_name=entry.full_name,
        email=CAST["a"].email("leon"),
        position="Starszy makler",
        venues=[Venue.OTF],
        level="trade_manager",
        certificate_number=entry.person.certificates.get().number,
        is_qualified=True,
        actor=demo.users["supervisor_a"],
    )


@scene(days_ago=8)
def leave_results_to_record_and_seats_to_take(demo: Demo) -> None:
    held = _schedule(demo, "Szkolenie maklerów RIF i OTF, edycja 2", days_ahead=1)
    _enrol(demo, held, "b", "Nina Testowa", "nina")
    coming = _schedule(demo, "Szkolenie maklerów RIF i OTF, edycja 3", days_ahead=28)
    _enrol(demo, coming, "c", "Olaf Umowny", "olaf")


def _schedule(demo: Demo, title: str, *, days_ahead: int) -> Training:
    day = business_days().on_or_after(today() + timedelta(days=days_ahead))
    return trainings.schedule(
        title=title,
        venues=Venue.values,
        starts_at=at_warsaw(day, time(9)),
        place="Siedziba giełdy, sala szkoleniowa",
        seats=12,
        actor=demo.users["officer"],
    )


def _enrol(demo: Demo, training: Training, key: str, name: str, mailbox: str) -> None:
    actor = demo.users[f"supervisor_{key}"]
    trainings.enrol(training, full_name=name, email=CAST[key].email(mailbox), actor=actor)
