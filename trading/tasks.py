from contextlib import suppress
from datetime import date

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_noop

from core.actors import Process
from core.errors import Conflict
from core.sweeps import for_each, sweep
from instruments.models import Instrument
from instruments.profiles import DAY_STARTS
from trading.models import Auction, DiscretionSwitch, MakerAgreement, Session
from trading.models.auctions import PENDING
from trading.selectors.discretion import references_on
from trading.services import (
    auctions,
    delivery,
    discretion,
    discretion_references,
    makers,
    publication,
    settlement,
)

AFTER_THE_CLOSE = Process(gettext_noop("after the close"))


@sweep(every_seconds=15)
def finish_sessions() -> None:
    closed = Session.objects.filter(state=Session.State.CLOSED).order_by("day")
    for_each(closed, _finish)


@sweep(every_seconds=5)
def resume_publication() -> None:
    for_each(Session.objects.filter(withheld_until__lt=timezone.now()), _publish)


@sweep(every_seconds=60)
def issue_delivery_schedules() -> None:
    for_each([(market, day) for market in DAY_STARTS for day in delivery.days_due(market)], _issue)


def _issue(due: tuple[str, date]) -> None:
    with suppress(Conflict):  # nothing to deliver
        delivery.issue(market=due[0], day=due[1], actor=Process(gettext_noop("delivery schedules")))


@sweep(every_seconds=60)
def end_former_members_agreements() -> None:
    for_each(MakerAgreement.objects.filter(state__in=MakerAgreement.BINDING), _end_if_former)


def _end_if_former(agreement: MakerAgreement) -> None:
    with suppress(Conflict):
        makers.end_with_membership(agreement, actor=Process(gettext_noop("market makers")))


@sweep(every_seconds=5)
def follow_up_auctions() -> None:
    now = timezone.now()
    due = Q(opens_at__lte=now) | Q(opens_at=None, announce_by__lt=now)
    for_each(Auction.objects.filter(due, state__in=PENDING).order_by("id"), auctions.follow_up)


@sweep(every_seconds=900)
def review_discretion() -> None:
    proposed = DiscretionSwitch.objects.filter(state=DiscretionSwitch.State.PROPOSED)
    for_each(proposed.exclude(instrument__state__in=Instrument.LIVE), discretion.lapse)
    for_each(references_on().values(), discretion_references.review)


def _finish(session: Session) -> None:
    if not session.revision:
        settlement.settle(session, actor=AFTER_THE_CLOSE)
    with suppress(Conflict):  # too early, or held by a case
        settlement.hand_over(session, actor=AFTER_THE_CLOSE)


def _publish(session: Session) -> None:
    with suppress(Conflict):
        publication.resume_publication(session, actor=AFTER_THE_CLOSE)
