"""Holding an auction: the sealed bids, the offeror's order, and the result (OTF §86–87)."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Max, Min
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from core.actors import Process
from core.calendar import has_passed
from core.errors import Conflict, Forbidden
from core.models import User
from core.text import phrase
from core.workflow import advance, lock
from trading.choices import Account, Reason, Side
from trading.engine import commands
from trading.models import Auction, Command, Order
from trading.models.auctions import SCHEDULED
from trading.refusals import refusal_of
from trading.services import auction_notices, journal, orders
from trading.tickets import Ticket

AUCTIONEER = Process(gettext_noop("auctions"))


@dataclass(frozen=True, kw_only=True)
class AuctionTicket(Ticket):
    auction: Auction

    def command(self, member: int, *, on_behalf: bool = False) -> commands.Enter:
        auction = self.auction
        part = commands.InAuction(auction.pk, auction.window[1], self.side == auction.side)
        return replace(super().command(member, on_behalf=on_behalf), auction=part)


def bid(
    auction: Auction, *, actor: User, price: Decimal, volume: int, key: str = "", **fields: Any
) -> Command:
    """Enter a sealed bid (OTF §86.1). It is an order, and is changed or cancelled like one."""
    company = orders.company_of(actor)
    auction = Auction.objects.select_related("instrument").get(pk=auction.pk)
    if not auction.takes_bids:
        message: Any = _("This auction takes no bids.")
        if auction.state in SCHEDULED:
            message = _("Bids are taken from %(opens)s until %(closes)s.")
            message = phrase(message, opens=auction.opens_at, closes=auction.closes_at)
        raise Conflict("not_taking_bids", message, rule="OTF §86.1")
    ticket = AuctionTicket(
        auction=auction, instrument=auction.instrument, side=auction.bid_side, price=price,
        volume=volume, **fields,
    )  # fmt: skip
    if company.pk == auction.company_id and not _is_for_another_client(ticket):
        message = _("The offeror may bid only as a brokerage, for its other clients.")
        raise Forbidden("offeror_may_not_bid", message, rule="OTF §63.3, §88.2")
    return orders.enter_ticket(ticket, actor=actor, key=key and f"bid:{actor.pk}:{key}")


def submit_due(market: str, now: datetime) -> datetime | None:
    """Journal, once, the offer of each auction whose bidding has ended. Returns the next end.

    The lock keeps a change of the limit, or a calling off, wholly before or after this.
    """
    for waiting in Auction.objects.filter(market=market, state__in=SCHEDULED).order_by("closes_at"):
        if waiting.window[1] > now:
            return waiting.closes_at
        if (auction := lock(waiting)).state in SCHEDULED:
            _submit_offer(auction)
    return None


@transaction.atomic
def follow_up(auction: Auction) -> None:
    """Take the step that the clock or the journal has made due, if any."""
    auction = lock(auction)
    if auction.state == Auction.State.REQUESTED and has_passed(auction.announce_by):
        auction.ended_at = timezone.now()
        advance(auction, "lapse", actor=AUCTIONEER)
        auction_notices.not_held(auction)
    elif auction.state == Auction.State.ANNOUNCED and auction.takes_bids:
        advance(auction, "open", actor=AUCTIONEER)
        auction_notices.opened(auction)
    elif auction.state in SCHEDULED:
        offer, end = (journal.find(auction.market, key) for key in _keys(auction))
        if offer and end and not end.is_waiting:
            _conclude(auction, offer, end)


def _is_for_another_client(ticket: AuctionTicket) -> bool:
    auction = ticket.auction
    return auction.account == ticket.account == Account.CLIENT and (
        ticket.client_code.strip().casefold() != auction.client_code.strip().casefold()
    )


def _keys(auction: Auction) -> tuple[str, str]:
    return f"auction-offer:{auction.pk}", f"auction-end:{auction.pk}"


def _submit_offer(auction: Auction) -> None:
    """The exchange enters the offeror's order (OTF §63.3)."""
    offer = AuctionTicket(
        auction=auction, instrument=auction.instrument, side=auction.side,
        price=auction.limit_price, volume=auction.volume, account=auction.account,
        client_code=auction.client_code,
    )  # fmt: skip
    offer_key, end_key = _keys(auction)
    both: dict[str, Any] = {
        "actor": AUCTIONEER,
        "instrument": auction.instrument,
        "at": auction.closes_at,
    }
    journal.submit(
        auction.market,
        offer.command(auction.company_id, on_behalf=auction.by_clearing_house),
        company_id=auction.company_id,
        context=offer.particulars(auction.requested_by.username),
        key=offer_key,
        **both,
    )
    journal.submit(auction.market, commands.EndAuction(auction.pk), key=end_key, **both)


def _conclude(auction: Auction, entry: Command, end: Command) -> None:
    auction.ended_at = end.effective_at
    offer = Order.objects.filter(pk=entry.pk).first()
    if offer and offer.filled_volume:
        auction.traded_volume = offer.filled_volume
        advance(auction, "resolve", actor=AUCTIONEER)
        auction_notices.resolved(auction)
    elif offer and not offer.reason:
        left = Order.objects.filter(auction=auction, events__command=end)
        best = Max("price") if auction.bid_side == Side.BUY else Min("price")
        auction.traded_volume, auction.best_bid = 0, left.aggregate(best=best)["best"]
        advance(auction, "leave_unresolved", actor=AUCTIONEER)
        auction_notices.unresolved(auction)
    else:
        # The bids were never tried against the limit, so neither is published.
        with translation.override("pl"):
            auction.reason = str(refusal_of(entry) or Reason.NO_COVER.label)
        advance(auction, "call_off", actor=AUCTIONEER, reason=auction.reason)
        auction_notices.not_held(auction)
