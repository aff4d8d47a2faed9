"""The MiFID II application in the portal (EUA 2018)."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import django_filters
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.errors import Forbidden, Refusal
from core.models import AuditEntry, Document, User
from core.roles import Role
from core.tables.uploads import import_step
from core.ui.cells import Column, Link
from core.ui.portal import PAGE_SIZE, PortalPages, UserRequest, for_roles
from core.ui.sections import Section, table
from core.ui.steps import Step
from core.venues import Market
from oversight.models import OrderReport, ShortCode
from oversight.selectors import mifid, reports
from oversight.services import order_reports, short_codes
from oversight.views.mifid_forms import CorrectionForm, MeaningForm, ShortCodeForm
from oversight.views.mifid_records import (
    LATE,
    LONG_CODE,
    REVEAL,
    OrderReportText,
    ShortCodeText,
    gaps_table,
)

MEMBERS = frozenset({Role.MEMBER})
READING_COLUMNS: list[Column] = ["at", (_("Who"), "who"), (_("What"), "summary")]


def _keeps(record: Any, user: User) -> bool:
    return mifid.is_keeper(user, getattr(record, "venue", None))


def _withdraw(short_code: ShortCode, *, actor: User) -> HttpResponse:
    short_codes.withdraw(short_code, actor=actor)
    return redirect("short-code-list")


class ShortCodePages(ShortCodeText, PortalPages):
    name = "short-code"
    roles = MEMBERS
    introduction = _(
        "Orders name clients, people and algorithms by short codes. "
        "Say here what each stands for. Every broker's login needs one too."
    )
    columns = ["code", "holder", LONG_CODE, "defined_at"]
    steps = [
        REVEAL,
        Step(
            "redefine",
            _("Change the long code"),
            short_codes.redefine,
            MEMBERS,
            MeaningForm,
            when=_keeps,
            explanation=_("Reports that are already approved do not change."),
        ),
        Step(
            "withdraw",
            _("Withdraw the short code"),
            _withdraw,
            MEMBERS,
            when=_keeps,
            explanation=_("Its personal data is erased. Approved reports keep their copy."),
            done=_("The short code is withdrawn."),
            danger=True,
        ),
    ]
    list_steps = [
        Step(
            "new", _("Define a short code"), short_codes.define, MEMBERS, ShortCodeForm, when=_keeps
        ),
        replace(import_step(short_codes.SPREADSHEET), when=_keeps),
    ]

    def list_links(self, user: User) -> list[Link]:
        links = [
            Link(_("Short codes to define"), reverse("undefined-codes")),
            Link(_("Readings of personal data"), reverse("reading-list")),
        ]
        if mifid.is_keeper(user):
            links.append(Link(_("Download as XLSX"), reverse("short-code-file", args=["xlsx"])))
        return links

    def sections(self, record: ShortCode, user: User) -> Iterator[Section]:
        if read := (mifid.readings(user) & AuditEntry.objects.about(record))[:PAGE_SIZE]:
            yield table(_("Readings of personal data"), read, READING_COLUMNS, user)


class OrderReportFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=OrderReport.State.choices)
    market = django_filters.ChoiceFilter(
        "period__market", label=_("Market"), choices=Market.choices
    )


class OrderReportPages(OrderReportText, PortalPages):
    name = "order-report"
    filterset_class = OrderReportFilter
    roles = MEMBERS
    introduction = _(
        "Check each session's orders, correct them if need be, and approve them. "
        "The transaction report is made only then."
    )
    columns = ["period__day", "period__market", "order_count", "state", LATE, "approved_at"]
    steps = [
        Step(
            "approve",
            _("Approve as final"),
            order_reports.approve,
            MEMBERS,
            transition="approve",
            when=_keeps,
            explanation=_(
                "Your firm answers for this report being correct and complete. "
                "Once approved it goes to KNF, and cannot be changed."
            ),
            done=_("Approved. The final files will be here in a few seconds."),
        ),
        Step(
            "correct",
            _("Correct an order"),
            order_reports.correct,
            MEMBERS,
            CorrectionForm,
            transition="approve",
            when=_keeps,
        ),
    ]

    def links(self, record: OrderReport, user: User) -> Iterator[Link]:
        yield Link(_("Check the orders"), reverse("order-report-orders", args=[record.pk]))
        if _keeps(record, user):
            yield Link(_("Order report (CSV)"), reverse("order-report-file", args=[record.pk]))
            if record.transactions_file_id:
                url = reverse("transaction-report-file", args=[record.pk])
                yield Link(_("Transaction report (CSV)"), url)

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        awaits_files = record.state == OrderReport.State.APPROVED
        return super().record_context(request, record) | {"refresh_seconds": 3 * awaits_files}


@require_safe
@for_roles(MEMBERS)
def report_orders(request: UserRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(mifid.order_reports(request.user), pk=pk)
    orders = report.orders.select_related("instrument").order_by("id")
    page = Paginator(orders, PAGE_SIZE).get_page(request.GET.get("page"))
    marks = mifid.marks_of(report, list(page))
    columns: list[Column] = [
        (_("Order"), lambda order: Link(str(order.pk), order.get_absolute_url())),
        "instrument__code",
        "side",
        "volume",
        "price",
        (_("Client's short code"), lambda order: marks[order.pk].client),
        (_("Decision short code"), lambda order: marks[order.pk].decision),
        (_("Execution short code"), lambda order: marks[order.pk].execution),
        (_("Hedging order"), lambda order: marks[order.pk].hedging),
    ]
    if not report.approved_at and _keeps(report, request.user):
        url = reverse("order-report-step", args=[pk, "correct"])
        columns.append((_("Step"), lambda o: Link(_("Correct an order"), f"{url}?order={o.pk}")))
    section = table("", page, columns, request.user, model=orders.model)
    parent = Link(str(report), report.get_absolute_url())
    return _page(request, _("Check the orders"), section, parent, page=page)


@require_safe
@for_roles(MEMBERS)
def undefined_codes(request: UserRequest) -> HttpResponse:
    section = replace(gaps_table(mifid.open_gaps(request.user), request.user), title="")
    introduction = _("In today's orders, and in order reports that are not yet approved.")
    return _page(request, _("Short codes to define"), section, introduction=introduction)


@require_safe
@for_roles(MEMBERS | mifid.LOG_READERS)
def readings(request: UserRequest) -> HttpResponse:
    page = Paginator(mifid.readings(request.user), PAGE_SIZE).get_page(request.GET.get("page"))
    columns = [*READING_COLUMNS, "company"]
    empty = _("Nobody has read any personal data.")
    section = table("", page, columns, request.user, model=AuditEntry, empty=empty)
    return _page(request, _("Readings of personal data"), section, page=page)


@require_safe
@for_roles(MEMBERS)
def short_code_file(request: UserRequest, file_format: str) -> HttpResponseBase:
    return _sent(lambda: short_codes.export(file_format=file_format, actor=request.user))


@require_safe
@for_roles(MEMBERS)
def report_file(request: UserRequest, pk: int, send: Callable[..., Any]) -> HttpResponseBase:
    report = get_object_or_404(mifid.order_reports(request.user), pk=pk)
    return _sent(lambda: send(report, actor=request.user))


class PostTradePages(PortalPages):
    name = "post-trade"
    is_public = True
    title = _("Post-trade data (RTS 2)")
    introduction = _("Each session's trades as CSV, with no names of members. Times are in UTC.")
    columns = ["title", "created_at", "sha256"]

    def visible(self, user: Any) -> QuerySet[Document]:
        return reports.post_trade_files()

    def record_url(self, record: Any) -> str:
        return record.get_absolute_url()


def _sent(send: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    try:
        return send()
    except Forbidden as refusal:
        raise PermissionDenied from refusal
    except Refusal as refusal:
        raise Http404 from refusal


def _page(
    request: UserRequest, title: object, section: Section, parent: Link | None = None, **more: Any
) -> HttpResponse:
    if not parent and request.user.company_id:
        parent = Link(ShortCodePages.title, reverse("short-code-list"))
    context = {"title": title, "parent": parent, "section": section, **more}
    return TemplateResponse(request, "core/list.html", context)
