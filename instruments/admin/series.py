from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.calendar import today
from core.forms import ReasonForm
from core.models import User
from core.roles import Role
from core.tables.uploads import import_step
from core.text import show
from core.ui.admin import RecordAdmin
from core.ui.cells import Link, page_url
from core.ui.navigation import Group
from core.ui.steps import Step
from instruments import forms, selectors
from instruments.grounds import SUSPENSION_BASES, Ground
from instruments.models import Instrument, Suspension
from instruments.services import listing, prices, suspensions, trading_days
from instruments.services.results_import import RESULTS
from instruments.views.series import LIVE_FIRST, SeriesText, SuspensionText


class AttentionFilter(admin.SimpleListFilter):
    title = _("needs attention")
    parameter_name = "attention"

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("idle", _("Long without a trade")),
            ("reference", _("No reference price")),
            ("final", _("No final settlement price")),
        ]

    def queryset(self, request: Any, queryset: QuerySet[Instrument]) -> QuerySet[Instrument]:
        match self.value():
            case "idle":
                found = selectors.idle_instruments()
            case "reference":
                found = selectors.awaiting_reference_price()
            case "final":
                found = selectors.awaiting_final_price()
            case _:
                return queryset
        return queryset.filter(pk__in=found.values("pk"))


def _is_live(series: Instrument, user: User) -> bool:
    return series.state in Instrument.LIVE


def _reference_price(series: Instrument) -> object:
    if series.state not in Instrument.LIVE:
        return None
    return selectors.reference_price(series, today())


@admin.register(Instrument)
class InstrumentAdmin(SeriesText, RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.MARKET, "candlestick_chart", 30)
    facts = [*SeriesText.facts, (_("Reference price"), _reference_price), "calendar"]
    list_filter = ["state", "market", "product", "period_kind", AttentionFilter]
    search_fields = ["code"]
    list_steps = [import_step(RESULTS)]
    steps = [
        Step(
            "announce",
            _("Announce a reference price"),
            prices.announce_reference_price,
            prices.PRICE_SETTERS,
            forms.PriceForm,
            when=lambda series, user: _is_live(series, user) and not selectors.has_traded(series),
            explanation=_("It is published at once, and sets the bands until the first trade."),
        ),
        Step(
            "trading-days",
            _("Draft a change of trading days"),
            trading_days.draft_trading_days,
            listing.DRAFTERS,
            forms.TradingDaysForm,
            when=_is_live,
            done=_("The draft is before the Board."),
        ),
        Step(
            "suspend",
            _("Suspend trading"),
            suspensions.suspend,
            suspensions.SUSPENDERS,
            forms.SuspensionForm,
            transition="suspend",
            when=lambda series, user: forms.open_grounds(SUSPENSION_BASES, series, user),
            explanation=_("Trading stops now. The public, KNF and the clearing house are told."),
            danger=True,
        ),
        Step(
            "remove",
            _("Remove from trading"),
            suspensions.remove,
            {Role.BOARD},
            forms.RemovalForm,
            transition="remove",
            explanation=_("The resolution is adopted at once, and the series never trades again."),
            danger=True,
        ),
    ]

    def get_ordering(self, request: Any) -> list[Any]:
        return LIVE_FIRST

    def day_of(self, result: Any, user: User) -> Link:
        return Link(show(result.day), page_url(result, user))


def _may_resume(suspension: Suspension, user: User) -> bool:
    is_held = suspension.ground == Ground.CLEARING_HOUSE and not suspension.released_at
    has_power = user.role == Role.BOARD or not suspension.resolution_id
    return has_power and not is_held and not suspension.ended_at


@admin.register(Suspension)
class SuspensionAdmin(SuspensionText, RecordAdmin):
    roles = selectors.OVERSEERS
    menu = (Group.MARKET, "pause_circle", 32)
    list_filter = ["ground", "instrument__market"]
    search_fields = ["instrument__code"]
    steps = [
        Step(
            "release",
            _("Record that the reasons have ceased"),
            suspensions.release,
            {Role.CLEARING, *suspensions.SUSPENDERS},
            ReasonForm,
            when=lambda found, user: (
                found.ground == Ground.CLEARING_HOUSE and not (found.released_at or found.ended_at)
            ),
            explanation=_("With the clearing house's word, the exchange may resume trading."),
        ),
        Step(
            "resume",
            _("End the suspension"),
            suspensions.resume,
            suspensions.SUSPENDERS,
            ReasonForm,
            when=_may_resume,
            explanation=_("Trading resumes unless another suspension of the series is in force."),
        ),
    ]
