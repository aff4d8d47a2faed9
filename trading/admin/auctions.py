from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.ui.admin import RecordAdmin
from core.ui.navigation import Group
from core.ui.steps import Step
from trading.forms.auctions import AcceptanceForm, RefusalForm
from trading.models import Auction
from trading.selectors.orders import READERS
from trading.services import auction_decisions
from trading.views.auctions import OFFEROR_STEPS, PUBLIC_COLUMNS, REQUEST, AuctionRecord


@admin.register(Auction)
class AuctionAdmin(AuctionRecord, RecordAdmin):
    roles = READERS
    menu = (Group.TRADING, "gavel", 40)
    columns = [*PUBLIC_COLUMNS, "company"]
    list_filter = ["state", "market", "side"]
    search_fields = ["number", "instrument__code", "company__name"]
    list_steps = [REQUEST]
    steps = [
        *OFFEROR_STEPS,
        Step(
            "accept",
            _("Accept and announce"),
            auction_decisions.accept,
            {Role.BOARD},
            AcceptanceForm,
            when=lambda auction, user: auction.awaits_decision,
            explanation=_(
                "The auction is announced at once. The times offered come after those of earlier "
                "requests for the same day."
            ),
        ),
        Step(
            "refuse",
            _("Refuse the auction"),
            auction_decisions.refuse,
            {Role.BOARD},
            RefusalForm,
            transition="refuse",
            danger=True,
        ),
        Step(
            "call-off",
            _("Call off the auction"),
            auction_decisions.call_off,
            {Role.BOARD},
            ReasonForm,
            transition="call_off",
            when=lambda auction, user: auction.is_ahead,
            explanation=_("Its bids expire, and nothing trades. Only the offeror is told why."),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Auction]:
        """This list names the offerors, so the clearing house finds only its own requests here."""
        found = super().visible(user)
        return found.filter(by_clearing_house=True) if user.role == Role.CLEARING else found
