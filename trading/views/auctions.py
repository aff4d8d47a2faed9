"""Auctions in the portal, and what their pages share with the admin."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.calendar import has_passed
from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.cells import Column, countdown
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, facts, itself, table
from core.ui.steps import Step
from trading.choices import Account, Side
from trading.forms.auctions import BidForm, LimitForm, RequestForm
from trading.models import Auction
from trading.selectors import auctions as selectors
from trading.selectors.orders import OVERSEERS, is_broker
from trading.services import auction_requests, auctions
from trading.services.auction_requests import REQUESTERS, is_offeror
from trading.views.waiting import report, waited

PUBLIC_COLUMNS: list[Column] = [
    "number", "day", (_("Instrument"), "instrument__code"), "side", "volume", "traded_volume",
    "state",
]  # fmt: skip
OFFER_FACTS: list[Column] = [
    "company", "limit_price", "requested_limit", "account", "client_code", "by_clearing_house",
    (_("Requested by"), "requested_by__full_name"), "requested_at", "proposed_start",
    "minimum_volume", "announce_by", "withdraw_by", "ground", "reason",
]  # fmt: skip

REQUEST = Step(
    "request",
    _("Request an auction"),
    auction_requests.request_auction,
    REQUESTERS,
    RequestForm,
    explanation=_(
        "The Board decides on the request. Other members learn the day, the kind, the series and "
        "the volume, but not who asked. They learn the limit only if the auction is unresolved."
    ),
    done=_("The request is filed."),
)
OFFEROR_STEPS = [
    Step(
        "change-limit",
        _("Change the limit"),
        auction_requests.change_limit,
        REQUESTERS,
        LimitForm,
        when=lambda auction, user: is_offeror(auction, user) and auction.is_ahead,
    ),
    Step(
        "withdraw",
        _("Withdraw the request"),
        auction_requests.withdraw,
        REQUESTERS,
        ReasonForm,
        transition="withdraw",
        when=lambda auction, user: (
            is_offeror(auction, user) and not has_passed(auction.withdraw_by)
        ),
        explanation=_("The exchange reads the reasons. Other members do not."),
        danger=True,
    ),
]


def may_bid(auction: Auction, user: User) -> bool:
    is_barred = user.company_id == auction.company_id and auction.account != Account.CLIENT
    return auction.takes_bids and not is_barred and is_broker(user)


def _end_of_bidding(auction: Auction) -> Any:
    return countdown(auction.window[1]) if auction.takes_bids else auction.closes_at


def _published_limit(auction: Auction) -> Any:
    return auction.limit_price if auction.state == Auction.State.UNRESOLVED else None


class AuctionFilter(filters.FilterSet):
    state = filters.ChoiceFilter(choices=Auction.State.choices, label=_("State"))
    side = filters.ChoiceFilter(choices=Side.choices, label=_("Kind of auction"))
    instrument = filters.CharFilter("instrument__code", "iexact", label=_("Instrument"))


class AuctionRecord(RecordPages):
    """The facts are what anybody may know. The offeror's terms are a section of their own."""

    facts: Sequence[Column] = [
        "state", "instrument", "side", "volume",
        (_("Quantity (MWh)"), lambda auction: Decimal(auction.quantity)), "day",
        "announced_at", "opens_at", (_("Bidding ends"), _end_of_bidding), "traded_volume",
        (_("Offeror's limit"), _published_limit), "best_bid",
    ]  # fmt: skip
    refresh_seconds = 5

    def visible(self, user: Any) -> QuerySet[Auction]:
        return selectors.auctions(user)

    def sections(self, record: Auction, user: User) -> Iterable[Section]:
        if selectors.knows_offer(user, record):
            yield facts(_("The request, hidden from other members"), record, OFFER_FACTS, user)
        columns: list[Column] = [(_("Order"), itself), "price", "open_volume", "filled_volume"]
        columns += ["priority_at", "state"]
        bids = selectors.bids(user, record)
        if getattr(user, "role", None) in OVERSEERS and record.announced_at:
            title, empty = _("Sealed bids"), _("There is no bid.")
            yield table(title, bids, [*columns, "company"], user, empty=empty)
        elif bids:
            yield table(_("Your company's bids"), bids, columns, user)
        if record.traded_volume:
            columns = ["number", "price", "volume", "value", "state"]
            yield table(_("Trades"), selectors.fills(user, record), columns, user)


class AuctionPages(AuctionRecord, PortalPages):
    name = "auction"
    title = _("Auctions")
    introduction = _(
        "Bids are sealed. When bidding ends they fill by price and then by time, each at its own "
        "limit."
    )
    empty = _("No auction has been announced yet.")
    is_public = True
    roles = REQUESTERS
    columns = PUBLIC_COLUMNS
    search_fields = ["number", "instrument__code"]
    filterset_class = AuctionFilter
    list_steps = [REQUEST]
    steps = [
        Step(
            "bid",
            _("Place a bid"),
            waited(auctions.bid),
            {Role.MEMBER},
            BidForm,
            when=may_bid,
            explanation=_(
                "No other member sees your bid. You can change or cancel it on its order's page "
                "until bidding ends."
            ),
            done=report,
        ),
        *OFFEROR_STEPS,
    ]
