"""The files that follow every session (RIF 2015 §22; RIF 2021 §24; OTF §54.5)."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime

from django.db import transaction
from django.db.models import Count, Exists, Max, OuterRef, QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from core import audit, feed
from core.actors import Process
from core.calendar import business_days, end_of_day
from core.models import Company, Document
from core.roles import Role
from core.services import documents
from core.text import phrase
from core.venues import Market
from oversight.formats import rts2, rts24
from oversight.formats.writing import MEDIA_TYPE, Row, csv_chunks, text
from oversight.long_codes import MARK_FIELDS, NOBODY, Marks
from oversight.models import OrderReport, Report, ReportedCancellation, ReportingPeriod
from oversight.rules.mifid import ORDER_REPORT_DAYS
from oversight.selectors.mifid import codes_of
from oversight.services import register
from trading.models import OrderEvent, Session, Trade

Kind = Report.Kind
PERSONAL = frozenset({Kind.LONG_CODES, Kind.MEMBER_ORDERS, Kind.TRANSACTIONS})
LONG_CODE_COLUMNS = ["submitting_entity", "member_code", "short_code", "holder", "long_code"]


def end_period(market: str, day: date, closed_at: datetime) -> ReportingPeriod:
    """Mark where a session ends. The market is locked, so its later events get higher ids."""
    before = ReportingPeriod.objects.filter(market=market).order_by("id").last()
    serials = Trade.objects.filter(market=market).aggregate(last=Max("serial", default=0))
    return ReportingPeriod.objects.create(
        market=market,
        day=day,
        part=before.part + 1 if before and before.day == day else 1,
        closed_at=closed_at,
        after_event=before.last_event if before else 0,
        last_event=OrderEvent.objects.aggregate(last=Max("id", default=0))["last"],
        after_trade=before.last_trade if before else 0,
        last_trade=serials["last"],
    )


def periods_due() -> QuerySet[ReportingPeriod]:
    """Those not reported yet, those with a newly cancelled trade, and those free to publish."""
    cancelled = _newly_cancelled(Trade.objects.all()).filter(
        market=OuterRef("market"),
        serial__gt=OuterRef("after_trade"),
        serial__lte=OuterRef("last_trade"),
    )
    periods = ReportingPeriod.objects.order_by("id")
    withheld = Exists(_withheld(OuterRef("market"), OuterRef("day")))
    due = periods.filter(version=0) | periods.filter(~withheld, awaits_publication=True)
    if _newly_cancelled(Trade.objects.all()).exists():
        return due | periods.filter(Exists(cancelled))
    return due


@transaction.atomic
def report_period(period: ReportingPeriod, *, actor: Process) -> None:
    """Make whichever files are due. A period that another worker holds is left to it."""
    free = ReportingPeriod.objects.select_for_update(no_key=True, skip_locked=True)
    if not (held := free.filter(pk=period.pk).first()):
        return
    period, is_first = held, not held.version
    cancelled = list(_newly_cancelled(period.trades))
    if is_first or cancelled:
        period.version += 1
        ReportedCancellation.objects.bulk_create(ReportedCancellation(trade=t) for t in cancelled)
        if cancelled or period.events.exists():
            if is_first:
                _report_orders(period)
            rows = rts2.rows(period.trades, period.market, with_parties=True)
            file_for_knf(period, Kind.TRADES, rts2.COLUMNS + rts2.PARTY_COLUMNS, rows)
            period.awaits_publication = period.trades.exists()
            summary = _("Made the session's reports")
            audit.record("session.report", summary, actor=actor, about=period)
    if period.awaits_publication and not _withheld(period.market, period.day).exists():
        file_for_knf(period, Kind.POST_TRADE, rts2.COLUMNS, rts2.rows(period.trades, period.market))
        period.awaits_publication = False
    period.save()


def file_for_knf(
    about: ReportingPeriod | OrderReport, kind: Kind, columns: Row, rows: Iterable[Row]
) -> Document:
    period = about.period if isinstance(about, OrderReport) else about
    member = [about.company.code] if isinstance(about, OrderReport) else []
    version = Report.objects.about(about).filter(kind=kind).count() + 1
    title = phrase("%(kind)s: %(subject)s", kind=kind, subject=[*member, str(period)])
    if version > 1:
        title = phrase(_("%(title)s, version %(version)s"), title=title, version=version)
    with translation.override("pl"):
        official = str(title)
    document = documents.store(
        csv_chunks(columns, rows),
        kind=kind,
        title=official,
        filename="-".join([kind, *member, str(period), f"v{version}.csv"]),
        media_type=MEDIA_TYPE,
        about=about,
        roles={Role.KNF} if kind in PERSONAL else {Role.KNF, *register.KEEPERS},
        is_public=kind == Kind.POST_TRADE,
        encrypted=kind in PERSONAL,
    )
    register.enter(
        Role.KNF, kind, title, document, about=about, market=period.market, day=period.day
    )
    return document


def _report_orders(period: ReportingPeriod) -> None:
    file_for_knf(period, Kind.ORDERS, rts24.COLUMNS, rts24.rows(period.events, period.market))
    counts = dict(period.orders.order_by().values_list("company").annotate(Count("id")))
    members = list(Company.objects.filter(pk__in=counts))
    file_for_knf(period, Kind.LONG_CODES, LONG_CODE_COLUMNS, _long_codes(period, members))
    days = ORDER_REPORT_DAYS.at(Market(period.market).venue, period.closed_at)
    due_at = end_of_day(business_days().shift(period.day, days))
    for member in members:
        report = period.order_reports.create(
            company=member, order_count=counts[member.pk], due_at=due_at
        )
        data = {"report": report.pk, "market": period.market, "day": period.day}
        feed.publish("order_report.ready", data, company=member)


def _long_codes(period: ReportingPeriod, members: list[Company]) -> Iterator[Row]:
    """Each short code in the orders, with an empty long code if it has none yet."""
    used: dict[int, set[str]] = {member.pk: set() for member in members}
    marked = period.orders.order_by().values_list("company", *MARK_FIELDS).distinct()
    for company, *entered in marked.iterator():
        used[company].update(code for _use, code in Marks.as_entered(*entered).to_define())
    for member in members:
        defined = codes_of(member)
        for code in sorted(used[member.pk]):
            found = defined.get(code)
            holder, meaning = (found.holder, found.meaning()) if found else ("", NOBODY)
            yield member.lei, member.code, text(code), holder, text(meaning.long_code)


def _newly_cancelled(trades: QuerySet[Trade]) -> QuerySet[Trade]:
    known = ReportedCancellation.objects.filter(trade=OuterRef("pk"))
    return trades.filter(~Exists(known), state=Trade.State.CANCELLED)


def _withheld(market: str | OuterRef, day: date | OuterRef) -> QuerySet[Session]:
    return Session.objects.filter(market=market, day=day, is_withheld=True)
