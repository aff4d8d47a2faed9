"""The chair's console: every book, live, with the steps that run a session."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import WARSAW, today
from core.forms import StepForm
from core.models import User
from core.roles import Role
from core.text import phrase, show
from core.ui.admin import RecordAdmin
from core.ui.cells import Column, Link, badge
from core.ui.navigation import Group
from core.ui.sections import Section, table
from core.ui.steps import Step
from core.venues import Market
from trading import charts
from trading.choices import Phase
from trading.forms import sessions as forms
from trading.models import OrderBook
from trading.selectors import books, console
from trading.selectors.orders import OVERSEERS
from trading.selectors.sessions import plan_for
from trading.services import hours, powers
from trading.services.exchange import OPERATORS
from trading.views.screen_parts import depth_of, tone_of
from trading.views.waiting import report, waited

BOARD = {Role.BOARD}


def _on_book(
    slug: str, label: Any, service: Callable[..., Any], form: Any = StepForm, **more: Any
) -> Step:
    def act(book: OrderBook, **terms: Any) -> Any:
        return waited(service)(book.instrument, **terms)

    return Step(slug, label, act, OPERATORS, form, done=report, **more)


def _on_market(slug: str, label: Any, service: Callable[..., Any], form: Any, **more: Any) -> Step:
    def act(market: str, **terms: Any) -> Any:
        return waited(service)(market, **terms)

    return Step(slug, label, act, more.pop("roles", OPERATORS), form, done=report, **more)


def _is_balancing(book: OrderBook, user: User) -> bool:
    return book.status == Phase.BALANCING


def _can_end(book: OrderBook, user: User) -> bool:
    """A price outside the dynamic band needs a wider band first (SZO §38)."""
    return _is_balancing(book, user) and not _needs_wider_band(book, user)


def _needs_wider_band(book: OrderBook, user: User) -> bool:
    found = books.preview(book) if _is_balancing(book, user) else None
    return bool(found and found.band_needed)


def _is_open(book: OrderBook, user: User) -> bool:
    return book.phase != Phase.CLOSED


def _span(low: Decimal | None, high: Decimal | None) -> str | None:
    return f"{show(low)}–{show(high)}" if low else None


def _best(book: OrderBook, side: str) -> Decimal | None:
    return Decimal(book.depth[side][0]["price"]) if book.depth[side] else None


BALANCING_STEPS = [
    _on_book(
        "end-balancing",
        _("End the balancing"),
        powers.end_balancing,
        when=_can_end,
        explanation=_("Crossing orders trade at the single price, and continuous trading resumes."),
    ),
    Step(
        "extend",
        _("Extend the balancing"),
        lambda book, **terms: powers.extend_balancing(book.instrument, **terms),
        OPERATORS,
        forms.ExtensionForm,
        when=_is_balancing,
    ),
    _on_book(
        "widen",
        _("Widen the band and end"),
        powers.end_balancing,
        forms.WidenForm,
        when=_needs_wider_band,
        explanation=_("The wider band holds until the close."),
    ),
]


@admin.register(OrderBook)
class ConsoleAdmin(RecordAdmin):
    title = _("Session console")
    menu = (Group.TRADING, "monitoring", 1)
    roles = OVERSEERS
    refresh_seconds = 1
    shows_documents = False
    columns = [
        (_("Instrument"), "instrument__code"),
        (_("Phase"), lambda book: badge(book.status_label, tone_of(book))),
        (_("Bid"), lambda book: _best(book, "buy")),
        (_("Offer"), lambda book: _best(book, "sell")),
        "last_price",
        (_("Static band"), lambda book: _span(book.static_low, book.static_high)),
        (_("Dynamic band"), lambda book: _span(book.dynamic_low, book.dynamic_high)),
        (_("Cap on an order"), "max_volume"),
    ]
    facts = [
        "instrument", *columns[1:], "phase_since", "reference_price", "announced_price",
        "static_band", "dynamic_band",
    ]  # fmt: skip
    steps = [
        *BALANCING_STEPS,
        _on_book(
            "resume",
            _("End the halt"),
            powers.resume,
            forms.ResumeForm,
            when=lambda book, user: powers.HALT in book.holds,
        ),
        _on_book("term", _("Change a band or a cap"), powers.change_term, forms.TermChangeForm),
        _on_book(
            "restore",
            _("Restore a band or a cap"),
            powers.restore_term,
            forms.TermForm,
            when=lambda book, user: book.overrides,
        ),
        _on_book(
            "reference",
            _("Set the dynamic reference price"),
            powers.set_reference,
            forms.ReferenceForm,
            when=lambda book, user: book.dynamic_band,
        ),
        _on_book(
            "balance",
            _("Start a balancing"),
            powers.start_balancing,
            forms.PublicReasonForm,
            when=lambda book, user: book.phase == Phase.CONTINUOUS,
        ),
        _on_book(
            "halt", _("Halt trading"), powers.halt, forms.HaltForm, when=_is_open, danger=True
        ),
    ]
    list_steps = [
        _on_market(
            "term", _("Change a band or a cap"), powers.change_term, forms.MarketTermChangeForm
        ),
        _on_market(
            "restore", _("Restore a band or a cap"), powers.restore_term, forms.MarketTermForm
        ),
        Step("delay", _("Delay the open"), hours.delay_open, BOARD, forms.DelayForm),
        _on_market("resume", _("End the halt"), powers.resume, forms.MarketResumeForm),
        _on_market("halt", _("Halt trading"), powers.halt, forms.MarketHaltForm, danger=True),
        _on_market(
            "end",
            _("End the session"),
            powers.end_session,
            forms.EndForm,
            roles=BOARD,
            explanation=_("The market closes now, and does not open again today."),
            danger=True,
        ),
    ]

    def visible(self, user: User) -> QuerySet[OrderBook]:
        return OrderBook.objects.select_related("instrument")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        user: Any = request.user
        if not self.is_open_to(user):
            raise PermissionDenied
        sections = [self._call(book, user) for book in console.balancings()]
        quoted = list(console.quoted_books())
        for market in Market:
            own = [book for book in quoted if book.market == market]
            empty = _("No series has a book yet.")
            sections.append(self.list_table(_heading(market), own, OrderBook, user, empty=empty))
        context = self.list_context(user) | {"sections": sections}
        return TemplateResponse(request, "trading/console.html", context)

    def list_links(self, user: User) -> Sequence[Link]:
        return [
            Link(_("Trading hours"), reverse("admin:trading_schedulechange_changelist")),
            Link(
                _("Requests about bands and caps"), reverse("admin:trading_termrequest_changelist")
            ),
        ]

    def links(self, record: OrderBook, user: User) -> Iterable[Link]:
        query = {"q": record.instrument.code}
        yield Link(_("Orders"), reverse("admin:trading_order_changelist", query=query))

    def sections(self, record: OrderBook, user: User) -> Iterable[Section]:
        if record.phase not in (Phase.CLOSED, Phase.CONTINUOUS):
            yield self._call(record, user, with_buttons=False)
        columns: list[Column] = [
            (_("Orders"), _level(0, "orders")),
            (_("Volume"), _level(0, "volume")),
            (_("Bid"), _level(0, "price")),
            (_("Offer"), _level(1, "price")),
            (_("Volume"), _level(1, "volume")),
            (_("Orders"), _level(1, "orders")),
        ]
        yield table(_("Five best levels"), depth_of(record)["levels"], columns, user, narrow=True)
        yield charts.trade_prices(record.instrument).section()

    def _call(self, book: OrderBook, user: User, *, with_buttons: bool = True) -> Section:
        found = books.preview(book)
        steps = [step for step in BALANCING_STEPS if with_buttons and step.is_offered(book, user)]
        data = {
            "indicative": found,
            "until": console.extended_until(book),
            "chart": charts.supply_and_demand(book.instrument, found),
            "buttons": [Link(step.label, self.step_url(step, book)) for step in steps],
        }
        text = _("%(code)s: %(phase)s since %(since)s")
        title = phrase(text, code=book, phase=book.status_label, since=book.phase_since)
        return Section(title, "trading/balancing.html", data)


def _level(side: int, name: str) -> Callable[[Any], Decimal | None]:
    return lambda pair: pair[side] and Decimal(pair[side][name])


def _heading(market: Market) -> Any:
    if plan := plan_for(market, today()):
        text = _("%(market)s: from %(opens)s to %(closes)s")
        opens, closes = (f"{at.astimezone(WARSAW):%H:%M}" for at in (plan.opens_at, plan.closes_at))
        closes = "24:00" if closes == "00:00" else closes
        return phrase(text, market=market, opens=opens, closes=closes)
    return phrase(_("%(market)s: no session today"), market=market)
