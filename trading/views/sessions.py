"""Public pages: sessions with their results and trades, and the hours of trading."""

from collections.abc import Iterable, Sequence
from datetime import time
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, FilterSet

from core.calendar import today
from core.errors import Refusal
from core.filters import DayFilter
from core.tables import FORMATS
from core.ui.cells import Column, Link, label_of
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, prose, table
from core.venues import Market
from trading import exports
from trading.models import ScheduleChange, Session
from trading.selectors import sessions as selectors

TRADES_SHOWN = 100
RESULT_COLUMNS: list[Column] = [
    "instrument", "settlement_price", "open_price", "low_price", "high_price", "close_price",
    "volume", "value", "open_interest", "settlement_method",
]  # fmt: skip
TAPE_COLUMNS: list[Column] = [
    "number", "concluded_at", (_("Instrument"), "instrument__code"), "price", "volume", "value",
    "state",
]  # fmt: skip
CHANGE_COLUMNS: list[Column] = [
    "market", "first_day", "last_day", "days", "opens",
    (label_of(ScheduleChange, "closes"), lambda change: _closing(change.closes)),
    "opening_fixing_minutes",    "closing_fixing_minutes", "resolution",
]  # fmt: skip


def _closing(closes: time) -> time | str:
    return "24:00" if closes == time.min else closes


class SessionFilter(FilterSet):
    market = ChoiceFilter(label=_("Market"), choices=Market.choices)
    day = DayFilter(label=_("Session day"))


class SessionRecord(RecordPages):
    title = _("Session results")
    empty = _("No session has been held yet.")
    columns: Sequence[Column] = ["day", "market", "state", "opened_at", "closed_at"]

    def visible(self, user: Any) -> QuerySet[Session]:
        return Session.objects.all()

    def list_links(self, user: Any) -> Sequence[Link]:
        return [
            Link(_("Trading hours"), reverse("trading-hours")),
            Link(_("Price-sensitive events"), reverse("event-report-list")),
        ]

    def links(self, record: Session, user: Any) -> Iterable[Link]:
        tables = {"trades": _("Trades")}
        if selectors.results_of(record, user).exists():
            tables = {"results": _("Results")} | tables
        elif record.is_withheld:
            return
        for name, label in tables.items():
            for file_format in FORMATS:
                url = reverse("session-download", args=[record.pk, name, file_format])
                yield Link(f"{label} ({file_format.upper()})", url)

    def sections(self, record: Session, user: Any) -> Iterable[Section]:
        if record.is_withheld:
            yield prose("", _("The Board has delayed publication. Its notice gives the reason."))
        empty = _("Results are published after the close.")
        results = selectors.results_of(record, user)
        yield table(_("Results"), results, RESULT_COLUMNS, user, empty=empty)
        trades = selectors.tape(user).filter(market=record.market, day=record.day)
        empty = _("There is no trade to show.")
        yield table(_("Latest trades"), trades[:TRADES_SHOWN], TAPE_COLUMNS, user, empty=empty)


class SessionPages(SessionRecord, PortalPages):
    name = "session"
    is_public = True
    filterset_class = SessionFilter
    facts = ["state", "opened_at", "closed_at", "withheld_until"]


@login_not_required
def session_download(
    request: HttpRequest, pk: int, content: str, file_format: str
) -> HttpResponseBase:
    session = get_object_or_404(Session, pk=pk)
    name = f"{content}-{session.market}-{session.day}"
    if content == "results":
        return exports.results_table(name, selectors.results_of(session, request.user), file_format)
    trades = selectors.tape(request.user).filter(market=session.market, day=session.day)
    try:
        return exports.trades_table(name, trades, file_format)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(session)


@login_not_required
def trading_hours(request: HttpRequest) -> HttpResponse:
    day = today()
    plans = [(market, selectors.plan_for(market, day)) for market in Market]
    columns: list[Column] = [
        (_("Market"), lambda row: row[0]),
        (_("Opens at"), lambda row: row[1].opens_at if row[1] else _("no session today")),
        (_("Closes at"), lambda row: row[1] and row[1].closes_at),
    ]
    changes = ScheduleChange.objects.exclude(last_day__lt=day).select_related("resolution")
    empty = _("The rulebooks' hours apply on every business day.")
    sections = [
        table(_("Today"), plans, columns, request.user),
        table(_("The Board's changes"), changes, CHANGE_COLUMNS, request.user, empty=empty),
    ]
    context = {"title": _("Trading hours"), "sections": sections}
    return TemplateResponse(request, "core/record.html", context)
