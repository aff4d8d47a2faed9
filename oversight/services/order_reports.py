"""A member checks, corrects and approves its order report. Only then come its transactions."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.http import StreamingHttpResponse
from django.utils.translation import gettext_lazy as _

from core import audit, feed
from core.actors import Process
from core.errors import Conflict, Refusal
from core.models import User
from core.text import phrase
from core.views.documents import send_chunks, send_file
from core.workflow import advance, lock
from oversight.formats import rts24, transactions
from oversight.formats.writing import MEDIA_TYPE, Row, csv_chunks
from oversight.long_codes import Coding, Marks
from oversight.models import Correction, OrderReport, Report
from oversight.selectors import mifid
from oversight.services.session_reports import file_for_knf
from oversight.services.short_codes import log_reading
from trading.choices import Account
from trading.models import Trade

MOST_CODES_NAMED = 10
State = OrderReport.State


@transaction.atomic
def correct(
    report: OrderReport, *, order: int, reason: str, actor: User, **new: Any
) -> OrderReport:
    """Correct an order's short codes or its hedging flag in the report. What is left out stays."""
    mifid.require_keeper(actor, report.company, report.venue)
    report = lock(report, "approve")
    if not (found := report.orders.filter(pk=order).first()):
        raise Refusal("unknown_order", _("That order is not in this report."), field="order")
    old = mifid.marks_of(report, [found])[found.pk]
    marks: Marks = old._replace(**{name.removesuffix("_code"): new[name] for name in new})
    if marks == old:
        raise Refusal("nothing_to_change", _("The report already says this."))
    if (found.account == Account.CLIENT) != bool(marks.client):
        message = _("An order for a client, and no other, gives the client's short code.")
        raise Refusal("invalid_client_code", message, field="client_code")
    Correction.objects.create(
        report=report,
        order=found,
        client_code=marks.client,
        decision_code=marks.decision,
        execution_code=marks.execution,
        hedging=marks.hedging,
        reason=reason,
        made_by=actor,
    )
    summary = phrase(_("Corrected order %(number)s"), number=order)
    details: dict[str, Any] = {"reason": reason, "old": old._asdict(), "new": marks._asdict()}
    audit.record("orderreport.correct", summary, actor=actor, about=report, **details)
    return report


@transaction.atomic
def approve(report: OrderReport, *, actor: User) -> OrderReport:
    """Approve the report as final. Its files follow within seconds."""
    mifid.require_keeper(actor, report.company, report.venue)
    report = lock(report, "approve")
    usage, defined = mifid.usage_in(report), mifid.codes_of(report.company_id)
    if gaps := mifid.gaps(usage, defined):
        codes = sorted({gap.code for gap in gaps})
        text = _("First define or correct these short codes: %(codes)s.")
        message = phrase(text, codes=codes[:MOST_CODES_NAMED])
        raise Conflict("codes_missing", message, rule="EUA 2018", details={"codes": codes})
    long_codes = {code: defined[code].meaning() for _use, code in usage}
    report.freeze(Coding(long_codes, mifid.corrections_in(report)))
    report.approved_by = actor
    advance(report, "approve", actor=actor)
    return report


def reports_due() -> QuerySet[OrderReport]:
    behind = Q(state=State.FINAL, period_version__lt=F("period__version"))
    return OrderReport.objects.filter(Q(state=State.APPROVED) | behind).order_by("id")


@transaction.atomic
def make_files(report: OrderReport, *, actor: Process) -> None:
    """The final files, and the transaction report again once one of its trades is cancelled."""
    free = reports_due().select_for_update(no_key=True, skip_locked=True, of=["self"])
    if not free.filter(pk=report.pk).first():
        return
    report = lock(report)
    period, coding, is_first = report.period, report.coding(), report.state == State.APPROVED
    own = Q(buyer=report.company_id) | Q(seller=report.company_id)
    cancelled = period.trades.filter(own, state=Trade.State.CANCELLED).count()
    if is_first:
        rows = rts24.rows(report.events, period.market, coding)
        report.orders_file = file_for_knf(report, Report.Kind.MEMBER_ORDERS, rts24.COLUMNS, rows)
    if is_first or cancelled != report.cancelled_trades:
        rows = transactions.rows(period.trades, period.market, report.company, coding)
        kind = Report.Kind.TRANSACTIONS
        report.transactions_file = file_for_knf(report, kind, transactions.COLUMNS, rows)
        feed.publish("order_report.final", {"report": report.pk}, company=report.company)
    report.period_version, report.cancelled_trades = period.version, cancelled
    if is_first:
        advance(report, "finish", actor=actor)
    else:
        report.save()


def send_orders(report: OrderReport, *, actor: User) -> StreamingHttpResponse:
    """The order report with its long codes: until it is final, as it stands now."""
    mifid.require_keeper(actor, report.company, report.venue)
    if report.orders_file:
        return send_file(report.orders_file, actor)
    log_reading(report, report, actor)
    chunks = csv_chunks(rts24.COLUMNS, _draft_rows(report))
    return send_chunks(chunks, f"draft-{report.period.market}-{report.period.day}.csv", MEDIA_TYPE)


def send_transactions(report: OrderReport, *, actor: User) -> StreamingHttpResponse:
    """The transaction report, once the order report is final."""
    mifid.require_keeper(actor, report.company, report.venue)
    if not report.transactions_file:
        message = _("The transaction report is made only once the order report is approved.")
        raise Conflict("not_final", message, rule="EUA 2018")
    return send_file(report.transactions_file, actor)


def _draft_rows(report: OrderReport) -> Iterator[Row]:
    if report.approved_at:
        coding = report.coding()
    else:
        defined = mifid.codes_of(report.company_id)
        used = {code for _use, code in mifid.usage_in(report)} & defined.keys()
        long_codes = {code: defined[code].meaning() for code in used}
        coding = Coding(long_codes, mifid.corrections_in(report))
    return rts24.rows(report.events, report.period.market, coding)
