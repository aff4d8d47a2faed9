from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import Case, QuerySet, When
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe

from core.models import User
from core.selectors import Visitor
from core.tables import FORMATS
from core.text import phrase, show
from core.ui.cells import Column, Link, badge
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, itself, prose, table
from instruments import exports, selectors
from instruments.filters import InstrumentFilter
from instruments.models import Instrument, Suspension

RESULTS_SHOWN = 30
LIVE_FIRST: list[Any] = [
    Case(When(state__in=Instrument.LIVE, then=0), default=1).asc(),
    *["market", "product", "period_kind", "delivery_start", "pk"],
]
SIZE: Column = (
    _("Contract size"),
    lambda series: f"{show(Decimal(series.contract_size))} {series.unit}",
)
LAST_PRICE: Column = (_("Last settlement price"), "last_settlement_price")


def _standing(suspension: Suspension) -> str:
    if suspension.ended_at:
        return badge(pgettext_lazy("instrument suspension", "over"))
    return badge(pgettext_lazy("instrument suspension", "in force"), "waiting")


SUSPENSION_STATE: Column = (_("State"), _standing)


class SeriesText(RecordPages):
    columns: Sequence[Column] = [
        "code",
        "state",
        "product",
        SIZE,
        "first_trading_day",
        "last_trading_day",
        LAST_PRICE,
    ]
    facts: Sequence[Column] = [
        "state",
        "product",
        "market",
        "venue",
        "delivery_start",
        "delivery_end",
        SIZE,
        "first_trading_day",
        "last_trading_day",
        LAST_PRICE,
        (_("Last day with a trade"), "last_traded_on"),
        "final_settlement_price",
        "removed_at",
        "removal_ground",
    ]

    def visible(self, user: Visitor) -> QuerySet[Instrument]:
        return selectors.instruments(user).order_by(*LIVE_FIRST)

    def links(self, record: Any, user: User) -> Iterable[Link]:
        for name in FORMATS if record.last_settlement_price else ():
            label = phrase(_("Price history (%(format)s)"), format=name.upper())
            yield Link(label, reverse("instrument-history", args=[record.pk, name]))

    def sections(self, record: Instrument, user: User) -> Iterable[Section]:
        if selectors.awaiting_final_price().filter(pk=record.pk).exists():
            message = _("The final settlement price waits for TGe24 of these days: %(days)s.")
            days = selectors.days_without_tge24(record)
            yield prose(_("Final settlement"), phrase(message, days=days))
        columns: list[Column]
        if stops := selectors.suspensions().filter(instrument=record):
            columns = [(_("Suspension"), itself), SUSPENSION_STATE, "started_at"]
            yield table(_("Suspensions"), stops, [*columns, "until", "ended_at"], user)
        columns = [
            (_("Day"), lambda result: self.day_of(result, user)),
            "settlement_price",
            "settlement_method",
            "low_price",
            "high_price",
            "volume",
            "open_interest",
        ]
        results = selectors.results(user).filter(instrument=record)[:RESULTS_SHOWN]
        yield table(_("Latest results"), results, columns, user, empty=_("No results yet."))
        if announced := record.announced_prices.all():
            columns = ["day", "price", "announced_at"]
            yield table(_("Announced reference prices"), announced, columns, user)

    def day_of(self, result: Any, user: User) -> object:
        return result.day


class InstrumentPages(SeriesText, PortalPages):
    name = "instrument"
    title = _("Instruments")
    empty = _("No series has been listed yet.")
    is_public = True
    search_fields = ["code"]
    filterset_class = InstrumentFilter

    def list_links(self, user: User) -> Sequence[Link]:
        return [Link(_("Suspensions"), reverse("instrument-suspension-list"))]


class SuspensionText(RecordPages):
    columns: Sequence[Column] = [
        (_("Instrument"), "instrument__code"),
        SUSPENSION_STATE,
        "ground",
        "started_at",
        "until",
        "ended_at",
    ]
    facts: Sequence[Column] = ["instrument", *columns[1:], "legal_basis", "reason", "released_at"]

    def visible(self, user: Visitor) -> QuerySet[Suspension]:
        return selectors.suspensions()


class SuspensionPages(SuspensionText, PortalPages):
    name = "instrument-suspension"
    title = _("Suspensions of instruments")
    empty = _("No series has been suspended.")
    is_public = True
    search_fields = ["instrument__code"]


@login_not_required
@require_safe
def price_history(request: HttpRequest, pk: int, file_format: str) -> HttpResponseBase:
    instrument = get_object_or_404(Instrument, pk=pk)
    return exports.price_history(instrument, selectors.results(request.user), file_format)
