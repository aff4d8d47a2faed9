from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.calendar import WARSAW, at_warsaw
from core.models import User
from core.selectors import Visitor
from core.tables import FORMATS
from core.text import phrase
from core.ui.cells import Column, Link
from core.ui.portal import PortalPages
from core.ui.records import RecordPages
from core.ui.sections import Section, table
from instruments import exports, selectors
from instruments.delivery import HOUR
from instruments.filters import IndexFilter
from instruments.models import FixingDay, Index, IndexValue


def hourly_prices(fixing: FixingDay, user: User) -> Section:
    midnight = at_warsaw(fixing.day)
    columns: list[Column] = [
        (_("Hour"), lambda hour: hour + 1),
        (_("Starts at"), lambda hour: (midnight + hour * HOUR).astimezone(WARSAW).time()),
        (_("Fixing I price, PLN/MWh"), lambda hour: fixing.prices[hour]),
    ]
    return table(_("Hourly prices"), range(len(fixing.prices)), columns, user, narrow=True)


class IndexText(RecordPages):
    columns: Sequence[Column] = ["day", "index", (_("Value in PLN"), "value")]

    def visible(self, user: Visitor) -> QuerySet[IndexValue]:
        return selectors.index_values(user)

    def sections(self, record: IndexValue, user: User) -> Iterable[Section]:
        if record.index == Index.TGE24:
            yield hourly_prices(FixingDay.objects.get(day=record.day), user)


class IndexPages(IndexText, PortalPages):
    name = "index"
    title = _("Indices")
    introduction = _(
        "TGe24 is the mean of a day's hourly power prices, for one MWh. TGEeua is the "
        "volume-weighted price of a session's trades, for one emission allowance."
    )
    empty = _("No index has been set yet.")
    is_public = True
    filterset_class = IndexFilter

    def list_view(self, request: HttpRequest) -> HttpResponse:
        """The downloads keep the page's filters."""
        response: Any = super().list_view(request)
        for name in FORMATS:
            url = reverse("index-history", args=[name], query=request.GET)
            label = phrase(_("Download %(format)s"), format=name.upper())
            response.context_data["buttons"].append(Link(label, url))
        return response


@login_not_required
@require_safe
def index_history(request: HttpRequest, file_format: str) -> HttpResponseBase:
    chosen = IndexFilter(request.GET, selectors.index_values(request.user))
    if not chosen.is_valid():
        return redirect(reverse("index-list", query=request.GET))  # which names the fault
    return exports.index_history(chosen.qs, file_format)
