"""The broker's screen.

It asks for its live parts with the last sequence number that it saw, and gets those that have
changed since. While the market has not moved, the answer is empty and costs one query.
"""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_stubs_ext import StrOrPromise

from core.roles import Role
from core.ui.portal import UserRequest, for_roles
from core.ui.steps import Step, run_step
from instruments.models import Instrument
from trading.forms.orders import ConfirmedOrderForm
from trading.models import Order
from trading.selectors import orders as selectors
from trading.selectors import screens
from trading.selectors.console import busiest_books, liveliness, quoted_books
from trading.services import orders
from trading.views.screen_parts import parts_of
from trading.views.waiting import report, waited

TEMPLATE = "trading/screen/page.html"
MEMBERS = {Role.MEMBER}


def _staying(slug: str, service: Any, **options: Any) -> Step:
    """A step that reports on the order, and leaves the broker on the screen."""

    def act(*args: Any, **kwargs: Any) -> StrOrPromise:
        outcome = waited(service)(*args, **kwargs)
        if not isinstance(outcome, Order):
            return report(outcome)
        # Its page is where a mistaken trade is undone, and the time for that is short.
        link = (outcome.get_absolute_url(), _("Open the order"))
        return format_html('{} <a href="{}">{}</a>', report(outcome), *link)

    return Step(slug, _("Trading screen"), act, MEMBERS, done=lambda message: message, **options)


TICKET = _staying("new", orders.enter_order, form=ConfirmedOrderForm, template=TEMPLATE)
CANCEL = _staying("cancel", orders.cancel_order)


def screen_url(instrument: Instrument) -> str:
    return reverse("screen", query={"instrument": instrument.code})


@for_roles(MEMBERS)
def screen(request: UserRequest) -> HttpResponse:
    user, markets = request.user, screens.markets_of(request.user)
    if code := request.GET.get("instrument"):
        offered = quoted_books().filter(market__in=markets)
        book = next((each for each in offered if each.instrument.code == code), None)
    else:
        wanted = [market for market in markets if request.GET.get("market") in (None, market)]
        book = max(busiest_books(wanted), key=liveliness, default=None)
    context: dict[str, Any] = {"title": _("Trading screen"), "markets": markets}
    if book is None:
        return TemplateResponse(request, TEMPLATE, context)
    changes = screens.changes(book.market, user)
    parts = parts_of(book.market, book.pk, changes, user)
    context |= {"book": book, "version": changes.sequence, "parts": parts}
    if not selectors.is_broker(user):
        return TemplateResponse(request, TEMPLATE, context)
    return run_step(request, TICKET, None, back=screen_url(book.instrument), around=context)


@require_safe
@never_cache
@for_roles(MEMBERS)
def live_parts(request: UserRequest, market: str, pk: int) -> HttpResponse:
    changes, seen = screens.changes(market, request.user), _number(request.GET.get("seen", ""))
    if pk not in changes.books:
        raise Http404
    if seen == changes.sequence:
        return HttpResponse(status=204)
    # A screen that is ahead of the market has seen it before a restore, and needs everything.
    parts = parts_of(
        market, pk, changes, request.user, seen=seen if seen < changes.sequence else -1
    )
    html = "".join(f'<div id="screen-{name}">{part}</div>' for name, part in parts.items())
    return HttpResponse(html, headers={"Screen-Version": str(changes.sequence)})


@require_POST
@for_roles(MEMBERS)
def cancel_order(request: UserRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(selectors.orders(request.user), pk=pk)
    return run_step(request, CANCEL, order, back=screen_url(order.instrument))


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 19 else -1
