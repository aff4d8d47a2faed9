"""The finance department's reports."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpResponse, HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.tables import FORMATS
from core.ui.cells import NO_AMOUNT, Column, Link
from core.ui.charts import Chart, Series
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import Section, table
from core.venues import Venue
from fees import months
from fees.choices import Fee
from fees.forms import RegisterForm
from fees.models.fields import ZERO
from fees.selectors import reports
from fees.selectors.access import REPORT_READERS

# The chart has so many colours. The table under it shows every group.
_MOST_BARS = 4


@for_roles(REPORT_READERS)
def ageing(request: UserRequest) -> HttpResponseBase:
    if (file_format := request.GET.get("format", "")) in FORMATS:
        return reports.ageing_file(file_format)
    rows = reports.ageing()
    columns: list[Column] = [
        (_("Company"), lambda row: row.company or _("Total")),
        *((label, partial(_owed, band)) for band, label in reports.AGEING_LABELS.items()),
    ]
    if rows:
        rows.append(reports.ageing_total(rows))
    return _report(
        request,
        title=_("Ageing of receivables"),
        introduction=_("What each company owes today, in PLN with VAT."),
        buttons=[Link(name.upper(), f"{reverse('ageing')}?format={name}") for name in FORMATS],
        sections=[table("", rows, columns, request.user, empty=_("Every invoice is paid."))],
    )


@for_roles(REPORT_READERS)
def revenue(request: UserRequest) -> HttpResponse:
    rows = reports.revenue()
    form = RegisterForm(initial={"month": months.name(months.shifted(months.this_month(), -1))})
    sections = [
        Section(_("Sales register"), "fees/register.html", {"form": form}),
        *_revenue_by(_("By venue"), rows, lambda row: Venue(row.venue).label, request),
        *_revenue_by(_("By fee"), rows, lambda row: Fee(row.fee).label, request),
    ]
    return _report(
        request,
        title=_("Revenue"),
        introduction=_("Invoiced in the last twelve months, in PLN net of VAT, by month of sale."),
        sections=sections,
    )


@for_roles(REPORT_READERS)
def sales_register(request: UserRequest) -> HttpResponseBase:
    form = RegisterForm(request.GET)
    if not form.is_valid():
        raise BadRequest
    return reports.sales_register_file(form.cleaned_data["month"], form.cleaned_data["format"])


def _revenue_by(
    title: StrOrPromise,
    rows: Sequence[reports.Revenue],
    group: Callable[[reports.Revenue], StrOrPromise],
    request: UserRequest,
) -> Iterable[Section]:
    shown = sorted({row.month for row in rows})
    sums: defaultdict[str, dict[date, Decimal]] = defaultdict(lambda: dict.fromkeys(shown, ZERO))
    for row in rows:
        sums[str(group(row))][row.month] += row.net
    ranked = sorted(sums, key=lambda name: -sum(sums[name].values()))
    drawn = {name: sums[name] for name in ranked}
    if len(ranked) > _MOST_BARS:
        rest = [drawn.pop(name) for name in ranked[_MOST_BARS - 1 :]]
        others = {month: sum((each[month] for each in rest), ZERO) for month in shown}
        drawn[str(_("All the others"))] = others
    bars = [
        Series(name, [(months.name(month), net) for month, net in nets.items()], "bars")
        for name, nets in drawn.items()
    ]
    if bars:
        yield Chart(title, bars).section()
    columns: list[Column] = [
        (title, str),
        *((months.name(month), partial(_cell, sums, month)) for month in shown),
        (_("Total"), lambda name: sum(sums[name].values())),
    ]
    yield table("", ranked, columns, request.user, empty=_("Nothing has been invoiced yet."))


def _owed(band: str, row: object) -> Decimal | str:
    """Zeros would hide the few figures that matter."""
    return getattr(row, band) or NO_AMOUNT


def _cell(sums: dict[str, dict[date, Decimal]], month: date, name: str) -> Decimal:
    return sums[name][month]


def _report(request: UserRequest, **context: Any) -> HttpResponse:
    return TemplateResponse(request, "fees/report.html", context)
