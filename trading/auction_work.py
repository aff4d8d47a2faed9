"""Auctions and discretion on the landing page, and on an instrument's page."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui.cells import Link, page_url
from core.ui.navigation import Task
from core.ui.sections import Section, prose
from core.venues import Venue
from instruments.models import Instrument
from membership.selectors import may_trade
from trading.models import Auction, DiscretionReference, DiscretionSwitch
from trading.models.auctions import SCHEDULED
from trading.selectors import discretion
from trading.selectors.sessions import next_plan
from trading.services.exchange import OPERATORS
from trading.views.auctions import may_bid
from trading.views.discretion import analysis_of


def on_auctions(user: User) -> Iterator[Task]:
    now, found = timezone.now(), Auction.objects.select_related("instrument").order_by("id")
    if user.role == Role.BOARD:
        for auction in found.filter(state=Auction.State.REQUESTED, announce_by__gte=now):
            text = _("Decide on the request for auction %(number)s: %(instrument)s")
            label = phrase(text, number=auction.number, instrument=auction.instrument)
            yield Task(label, page_url(auction, user), auction.announce_by)
    elif user.company_id:
        for auction in found.filter(state__in=SCHEDULED, opens_at__lte=now, closes_at__gt=now):
            if may_bid(auction, user) and may_trade(user.company_id, auction.market):
                text = _("Auction %(number)s is taking bids: %(instrument)s")
                label = phrase(text, number=auction.number, instrument=auction.instrument)
                yield Task(label, auction.get_absolute_url(), auction.closes_at)


def on_discretion(user: User) -> Iterator[Task]:
    if user.role not in OPERATORS:
        return
    switches = list(discretion.switches(user).filter(state=DiscretionSwitch.State.PROPOSED))
    plans = {market: next_plan(market) for market in {each.instrument.market for each in switches}}
    for switch in switches:
        text = _("Decide whether to lift the volume cap: %(instrument)s")
        if switch.turns_on:
            text = _("Decide whether to cap the volume of orders: %(instrument)s")
        plan = plans[switch.instrument.market]
        label = phrase(text, instrument=switch.instrument)
        yield Task(label, page_url(switch, user), plan.opens_at if plan else None)
    for review in discretion.references(user).filter(state=DiscretionReference.State.PROPOSED):
        label = phrase(_("Review the discretion parameters: %(name)s"), name=review)
        yield Task(label, page_url(review, user), review.decide_by)


def discretion_of(instrument: Instrument, user: User) -> Iterator[Link | Section]:
    if instrument.venue != Venue.OTF:
        return
    if cap := discretion.caps_on([instrument], today()).get(instrument.pk):
        text = _("Under discretion, an order holds at most %(high)s contracts.")
        yield prose(_("Discretion"), phrase(text, high=cap))
    yield from analysis_of(instrument, user)
