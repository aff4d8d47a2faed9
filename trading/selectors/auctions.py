"""Auctions as each visitor may see them, and the timetable of a day's auctions."""

from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from core.calendar import at_warsaw
from core.selectors import Visitor
from trading import rules
from trading.models import Auction, Order, Session, Trade
from trading.models.auctions import PENDING
from trading.selectors import orders
from trading.selectors.sessions import plan_for


def auctions(visitor: Visitor) -> QuerySet[Auction]:
    """Pages and replies must still keep the offeror's terms to those whom `knows_offer` names."""
    found = Auction.objects.select_related("instrument", "company")
    role = getattr(visitor, "role", None)
    if role in orders.OVERSEERS:
        return found
    own = Q(company=getattr(visitor, "company_id", None))
    if role in orders.READERS:
        own = Q(by_clearing_house=True)
    return found.filter(own | Q(announced_at__isnull=False))


def knows_offer(visitor: Visitor, auction: Auction) -> bool:
    """Whether the visitor may read who the offeror is, its limit and its reasons."""
    role = getattr(visitor, "role", None)
    if role in orders.READERS:
        return role in orders.OVERSEERS or auction.by_clearing_house
    return getattr(visitor, "company_id", None) == auction.company_id


def bids(visitor: Visitor, auction: Auction) -> QuerySet[Order]:
    """A member sees its own alone, even as the offeror. Best first."""
    if not visitor.is_authenticated:
        return Order.objects.none()
    found = orders.orders(visitor).filter(auction=auction, side=auction.bid_side)
    return found.order_by("price" if auction.bid_side == "sell" else "-price", "priority")


def fills(visitor: Visitor, auction: Auction) -> QuerySet[Trade]:
    """For tables that name neither party."""
    withheld = Session.objects.filter(market=auction.market, day=auction.day, is_withheld=True)
    if not knows_offer(visitor, auction) and withheld.exists():
        return Trade.objects.none()
    return Trade.objects.filter(buy_order__auction=auction).order_by("serial")


def same_day(auction: Auction) -> QuerySet[Auction]:
    """The auctions that hold a place on this one's market and day, in the order requested."""
    held = [Auction.State.RESOLVED, Auction.State.UNRESOLVED]
    found = Auction.objects.filter(market=auction.market, day=auction.day)
    return found.filter(state__in=[*PENDING, *held]).order_by("id")


def bidding_time(auction: Auction) -> timedelta:
    return timedelta(minutes=rules.AUCTION_MINUTES.at(auction.market, auction.requested_at))


def first_free_start(auction: Auction) -> datetime:
    """After every auction requested before this one, decided yet or not (OTF §85.2)."""
    first = rules.AUCTION_FIRST_START.at(auction.market, auction.requested_at)
    plan = plan_for(auction.market, auction.day)
    free, length = plan.opens_at if plan else at_warsaw(auction.day), bidding_time(auction)

    def start_of(each: Auction) -> datetime:
        return max(free, each.proposed_start or at_warsaw(auction.day, first))

    for earlier in same_day(auction).filter(pk__lt=auction.pk):
        if earlier.closes_at or earlier.awaits_decision:
            free = max(free, earlier.closes_at or start_of(earlier) + length)
    return start_of(auction)
