"""What is said of an auction, and to whom. Nothing public names the offeror."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.roles import STAFF, Role
from core.services import documents, notices
from core.text import phrase, verbatim
from trading.choices import Side
from trading.models import Auction


def requested(auction: Auction) -> None:
    company = auction.company
    documents.issue_pdf(
        kind="auction_request",
        title=f"Wniosek o otwarcie aukcji nr {auction.number}",
        template="documents/auction_request.html",
        facts={
            "company": {"name": company.name, "code": company.code, "address": company.address},
            "instrument": auction.instrument.code,
            "quantity": auction.quantity,
            "price": f"{auction.limit_price:.2f}".replace(".", ","),
            "requested_by": auction.requested_by.full_name,
        }
        | {name: getattr(auction, name) for name in _ON_THE_FORM},
        about=auction,
        roles=STAFF | {Role.CLEARING} if auction.by_clearing_house else STAFF,
        company=company,
    )
    title = _worded(_("Auction %(number)s was requested: %(instrument)s, %(day)s"), auction)
    _tell(Role.BOARD, auction, "requested", title)
    if auction.by_clearing_house:
        body = _("The clearing house asked for it in your company's name, to secure settlement.")
        _tell_member(auction, "requested", title, body)


def announced(auction: Auction) -> None:
    """OTF §85.1."""
    title = _("Auction %(number)s is announced: %(side)s of %(instrument)s on %(day)s")
    _publish(auction, "announced", _worded(title, auction), _terms(auction))
    if auction.by_clearing_house:
        _tell(Role.CLEARING, auction, "announced", _worded(title, auction), _terms(auction))


def opened(auction: Auction) -> None:
    title = _worded(_("Auction %(number)s is taking bids: %(side)s of %(instrument)s"), auction)
    _publish(auction, "opened", title, _terms(auction))


def withdrawn(auction: Auction) -> None:
    title = _worded(_("Auction %(number)s was withdrawn: %(instrument)s, %(day)s"), auction)
    _tell(Role.BOARD, auction, "withdrawn", title, verbatim(auction.reason))
    if auction.announced_at:
        _publish(auction, "withdrawn", title)
    elif auction.by_clearing_house:
        _tell_member(auction, "withdrawn", title, "")


def not_held(auction: Auction) -> None:
    title = _worded(_("Auction %(number)s will not be held: %(instrument)s, %(day)s"), auction)
    why = verbatim(auction.reason) if auction.reason else _("The time to announce it ran out")
    _tell_offeror(auction, auction.state, title, why)
    if auction.announced_at:
        _publish(auction, auction.state, title)


def resolved(auction: Auction) -> None:
    title = _worded(_("Auction %(number)s is resolved: %(side)s of %(instrument)s"), auction)
    traded = auction.traded_volume
    body = _worded(_("Contracts traded: %(traded)s of %(volume)s."), auction, traded=traded)
    _publish(auction, "resolved", title, body, traded_volume=traded)
    _tell_offeror(auction, "result", title, body)


def unresolved(auction: Auction) -> None:
    """OTF §87.4."""
    title = _worded(_("Auction %(number)s is unresolved: %(side)s of %(instrument)s"), auction)
    text = _("The offeror's limit was %(limit)s PLN, and the best bid %(best)s PLN.")
    if auction.best_bid is None:
        text = _("The offeror's limit was %(limit)s PLN, and there was no bid.")
    body = phrase(text, limit=auction.limit_price, best=auction.best_bid)
    _publish(
        auction, "unresolved", title, body, price=auction.limit_price, best_bid=auction.best_bid
    )
    _tell_offeror(auction, "result", title, body)


_ON_THE_FORM = [
    "side", "volume", "day", "client_code", "by_clearing_house", "proposed_start", "requested_at",
]  # fmt: skip


def _worded(text: StrOrPromise, auction: Auction, **more: Any) -> StrOrPromise:
    named = {name: getattr(auction, name) for name in ("number", "instrument", "day", "volume")}
    return phrase(text, side=Side(auction.side), **named, **more)


def _terms(auction: Auction) -> StrOrPromise:
    text = _("Contracts: %(volume)s. Sealed bids are taken from %(opens)s until %(closes)s.")
    return _worded(text, auction, opens=auction.opens_at, closes=auction.closes_at)


def _publish(
    auction: Auction, event: str, title: StrOrPromise, body: StrOrPromise = "", **more: Any
) -> None:
    names = ("number", "side", "volume", "day", "opens_at", "closes_at")
    data = {"auction": auction.pk, "instrument": auction.instrument.code}
    data |= {name: getattr(auction, name) for name in names} | more
    link = auction.get_absolute_url()
    notices.publish(f"auction.{event}", title, body, about=auction, link=link, data=data)


def _tell_offeror(auction: Auction, event: str, title: StrOrPromise, body: StrOrPromise) -> None:
    _tell_member(auction, event, title, body)
    if auction.by_clearing_house:
        _tell(Role.CLEARING, auction, event, title, body)


def _tell_member(auction: Auction, event: str, title: StrOrPromise, body: StrOrPromise) -> None:
    notices.tell_company(
        auction.company, f"auction.{event}", title, body, about=auction,
        link=auction.get_absolute_url(), data={"auction": auction.pk},
    )  # fmt: skip


def _tell(
    role: Role, auction: Auction, event: str, title: StrOrPromise, body: StrOrPromise = ""
) -> None:
    link = reverse("admin:trading_auction_change", args=[auction.pk])
    notices.tell_role(role, f"auction.{event}", title, body, about=auction, link=link)
