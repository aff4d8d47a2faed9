"""The broker's screen.

It asks for its live parts with the last sequence number that it saw. While the market has not
moved, the answer is empty and costs one query. The parts that every member sees are rendered once
for each sequence number, however many screens ask.
"""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_stubs_ext import StrOrPromise

from core.calendar import today
from core.models import User
from core.models.base import Tone
from core.roles import Role
from core.ui.portal import UserRequest, for_roles
from core.ui.sections import table
from core.ui.steps import Step, run_step
from core.venues import Market
from instruments.models import Instrument
from membership.selectors import admissions_in_force
from trading import charts
from trading.choices import Phase
from trading.forms.orders import ConfirmedOrderForm
from trading.models import MarketState, OrderBook, Trade
from trading.selectors import books
from trading.selectors import orders as selectors
from trading.selectors.console import quoted_books
from trading.selectors.positions import open_positions
from trading.services import orders
from trading.views.positions import NO_POSITIONS, POSITION_COLUMNS
from trading.views.waiting import report, waited

TEMPLATE = "trading/screen/page.html"
MEMBERS = {Role.MEMBER}
LEVELS, TAPE_LENGTH, OWN_ROWS = 5, 6, 30
TONES: dict[str, Tone] = {
    Phase.CONTINUOUS.value: "good",
    Phase.CLOSED.value: "neutral",
    "suspended": "bad",
}


def _staying(slug: str, service: Any, **options: Any) -> Step:
    """A step that reports on the order, and leaves the broker on the screen."""

    def act(*args: Any, **kwargs: Any) -> StrOrPromise:
        return report(waited(service)(*args, **kwargs))

    return Step(slug, _("Trading screen"), act, MEMBERS, done=lambda message: message, **options)


TICKET = _staying("new", orders.enter_order, form=ConfirmedOrderForm, template=TEMPLATE)
CANCEL = _staying("cancel", orders.cancel_order)


def screen_url(instrument: Instrument) -> str:
    return reverse("screen", query={"instrument": instrument.code})


def tone_of(book: OrderBook) -> Tone:
    return TONES.get(book.status, "waiting")


@for_roles(MEMBERS)
def screen(request: UserRequest) -> HttpResponse:
    user, markets = request.user, _markets_of(request.user)
    offered = quoted_books().filter(market__in=markets)
    if code := request.GET.get("instrument"):
        book = next((each for each in offered if each.instrument.code == code), None)
    else:
        market = request.GET.get("market")
        book = _busiest(each for each in offered if market in (None, each.market))
    context: dict[str, Any] = {"title": _("Trading screen"), "markets": markets}
    if book is None:
        return TemplateResponse(request, TEMPLATE, context)
    version = _version(book.market)
    context |= {"book": book, "version": version, "parts": _parts(book, version, user)}
    if not selectors.is_broker(user):
        return TemplateResponse(request, TEMPLATE, context)
    return run_step(request, TICKET, None, back=screen_url(book.instrument), around=context)


@require_safe
@never_cache
@for_roles(MEMBERS)
def live_parts(request: UserRequest, market: str, pk: int) -> HttpResponse:
    version = _version(market)
    if request.GET.get("seen") == str(version):
        return HttpResponse(status=204)
    if market not in _markets_of(request.user):
        raise Http404
    book = get_object_or_404(OrderBook.objects.select_related("instrument"), market=market, pk=pk)
    parts = _parts(book, version, request.user)
    html = render_to_string("trading/screen/parts.html", {"parts": parts})
    return HttpResponse(html, headers={"Screen-Version": str(version)})


@require_POST
@for_roles(MEMBERS)
def cancel_order(request: UserRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(selectors.orders(request.user), pk=pk)
    return run_step(request, CANCEL, order, back=screen_url(order.instrument))


def _markets_of(user: User) -> list[Market]:
    own = admissions_in_force().filter(membership__company=user.company_id)
    admitted = set(own.values_list("market", flat=True))
    return [market for market in Market if market in admitted]


def _busiest(offered: Iterable[OrderBook]) -> OrderBook | None:
    def interest(book: OrderBook) -> tuple[bool, int]:
        return book.phase == Phase.CONTINUOUS, len(book.depth["buy"]) + len(book.depth["sell"])

    return max(offered, key=interest, default=None)


def _version(market: str) -> int:
    """Read before the parts, so that they are never older than it says."""
    return MarketState.objects.filter(pk=market).values_list("sequence", flat=True).first() or 0


def _parts(book: OrderBook, version: int, user: User) -> dict[str, SafeString]:
    day, language = today(), translation.get_language()
    return {
        "list": _market_list(book.market, book.pk, version, day, language),
        **_book_parts(book, book.sequence, day, language),
        "own": _own_part(book.market, user),
    }


@lru_cache(maxsize=128)
def _market_list(market: str, shown: int, version: int, day: date, language: str) -> SafeString:
    rows = [(book, tone_of(book)) for book in quoted_books().filter(market=market)]
    return render_to_string("trading/screen/list.html", {"rows": rows, "shown": shown})


@lru_cache(maxsize=128)
def _book_parts(book: OrderBook, sequence: int, day: date, language: str) -> dict[str, SafeString]:
    instrument = book.instrument
    is_call = book.phase not in (Phase.CLOSED, Phase.CONTINUOUS)
    trades = Trade.objects.standing().filter(instrument=instrument).order_by("-serial")
    chart = charts.trade_prices(instrument)
    if len(chart.series[0].points) < 2:
        chart = charts.settlement_prices(instrument, AnonymousUser())
    context = {
        "book": book,
        "tone": tone_of(book),
        "is_call": is_call,
        "indicative": books.preview(book) if is_call else None,
        "chart": chart,
        "tape": trades[:TAPE_LENGTH],
        **depth_of(book),
    }
    return {
        name: render_to_string(f"trading/screen/{name}.html", context)
        for name in ("quote", "depth", "prices")
    }


def depth_of(book: OrderBook) -> dict[str, Any]:
    bids, offers = book.depth["buy"], book.depth["sell"]
    return {
        "levels": [pair[:2] for pair in zip_longest(bids, offers, range(LEVELS))],
        "deepest": max((level["volume"] for level in bids + offers), default=1),
    }


def _own_part(market: str, user: User) -> SafeString:
    trades = selectors.trades(user).filter(market=market, day=today())[:OWN_ROWS]
    held = open_positions(user, market)
    context = {
        "orders": selectors.orders(user).live().filter(market=market).order_by("-id")[:OWN_ROWS],
        "trades": [(trade, trade.sides_of(user.company_id)) for trade in trades],
        "positions": table(_("Positions"), held, POSITION_COLUMNS, user, empty=NO_POSITIONS),
    }
    return render_to_string("trading/screen/own.html", context)
