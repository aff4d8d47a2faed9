"""Auctions and discretion, as the matcher moves through an OTF session."""

from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

from django.dispatch import receiver

from core.venues import Market, Venue
from trading import signals
from trading.models import Auction, Command, Trade
from trading.models.journal import Kind
from trading.services import auctions, discretion


@receiver(signals.schedule_due)
def end_bidding(market: Market, now: datetime, **kwargs: Any) -> datetime | None:
    return auctions.submit_due(market, now) if market.venue is Venue.OTF else None


@receiver(signals.command_finished)
def conclude_auction(command: Command, **kwargs: Any) -> None:
    if command.kind == Kind.END_AUCTION:
        auctions.follow_up(Auction.objects.get(pk=command.payload["auction"]))


@receiver(signals.session_closed)
def analyse_session(
    command: Command, day: date, closing_quotes: Mapping[int, Any], **kwargs: Any
) -> None:
    """At the close, and not at the hand-over, which a case may hold past the next open."""
    if Market(command.market).venue is Venue.OTF:
        discretion.analyse(command, day, list(closing_quotes))


@receiver(signals.trades_cancelled)
def correct_analyses(command: Command, trades: Collection[Trade], **kwargs: Any) -> None:
    if Market(command.market).venue is Venue.OTF:
        discretion.correct(trades)
