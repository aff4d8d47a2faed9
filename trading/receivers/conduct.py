"""What follows for market makers and algorithms from a session's end, and from an admission."""

from typing import Any

from django.dispatch import receiver

from core.actors import Actor
from core.venues import Venue
from membership.models import Application
from membership.signals import admission_granted
from trading import signals
from trading.models import Session
from trading.services import conduct, conformance


@receiver(signals.session_final)
def measure_session(session: Session, actor: Actor, **kwargs: Any) -> None:
    conduct.measure_ratios(session, actor=actor)
    conduct.measure_quoting(session, actor=actor)


@receiver(admission_granted)
def call_for_conformance_test(application: Application, actor: Actor, **kwargs: Any) -> None:
    if application.uses_own_software and application.venue == Venue.OTF:
        conformance.call_for_test(application.company, actor=actor)
