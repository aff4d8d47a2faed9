from typing import Any

from django.dispatch import receiver
from django_stubs_ext import StrOrPromise

from brokers.services import admissions
from core.actors import Actor
from core.models import Company
from membership import signals
from membership.models import Application


@receiver(signals.reviewing_people)
def review_people(application: Application, **kwargs: Any) -> list[StrOrPromise]:
    return admissions.obstacles(application)


@receiver([signals.membership_granted, signals.admission_granted])
def enter_people(application: Application, actor: Actor, **kwargs: Any) -> None:
    admissions.take_over(application, start=kwargs.get("effective_from"), actor=actor)


@receiver(signals.standing_changed)
def follow_standing(company: Company, venue: str, actor: Actor, **kwargs: Any) -> None:
    admissions.follow_standing(company, venue, actor=actor)
