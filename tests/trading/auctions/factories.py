"""Auctions and capped series in one line. The clock starts on Tuesday, 12 January 2027."""

from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from core.roles import Role
from core.services import resolutions, rulebook
from tests.helpers import SYSTEM, make_user, warsaw
from tests.trading.factories import done
from trading.matcher import drain
from trading.models import Auction, DiscretionSwitch, Order
from trading.services import (
    auction_decisions,
    auction_requests,
    auctions,
    discretion,
    discretion_references,
)

# The Monday whose fourth business day before is the clock's first day.
DAY = date(2027, 1, 18)
INSTANT = timedelta(microseconds=1)


def go(clock, moment, market="rtpe"):
    """Move to a Warsaw time of 2027, and let the matcher do what is due."""
    clock.move_to(warsaw(f"2027-{moment}"))
    drain(market)


def requested(offeror, instrument, side="sell", volume=30, price="400.00", day=DAY, **fields):
    return auction_requests.request_auction(
        actor=offeror, instrument=instrument, side=side, volume=volume, price=Decimal(price),
        day=day, **fields,
    )  # fmt: skip


def announced(*terms, **fields):
    return auction_decisions.accept(requested(*terms, **fields), actor=make_user(Role.BOARD))


def bid(broker, auction, price, volume=10, **fields):
    entry = auctions.bid(auction, actor=broker, price=Decimal(price), volume=volume, **fields)
    return Order.objects.get(pk=done(entry).pk)


def ended(auction, clock):
    clock.move_to(max(auction.closes_at, timezone.now()))
    drain(auction.market)
    return Auction.objects.get(pk=auction.pk)


def established(instrument, trade_size="8", **changes):
    """One series' parameters, in force today."""
    first = discretion_references.establish(
        instrument=instrument, trade_size=Decimal(trade_size), actor=SYSTEM
    )
    return discretion_references.change_in_emergency(
        first, reason="Progi.", actor=SYSTEM, **changes
    )


def proposal():
    return DiscretionSwitch.objects.filter(state="proposed").first()


def capped(instrument, clock):
    """Capped at 8 contracts, in the open session of 14 January."""
    established(instrument)
    go(clock, "01-13 09:00")
    go(clock, "01-13 15:00")
    switch = discretion.decide(proposal(), actor=SYSTEM)
    go(clock, "01-14 09:00")
    return switch


def amend(parameter, value, first_day):
    draft = rulebook.draft_amendment(
        parameter=parameter.key, scope="otf", value=value, first_day=first_day, actor=SYSTEM
    )
    resolutions.adopt(draft, actor=make_user(Role(draft.body)))
