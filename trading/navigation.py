from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.calendar import has_passed, today
from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Link, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section
from instruments.models import Instrument
from instruments.profiles import hours_of
from membership.selectors.delivery import delivery_codes
from trading import auction_work, charts, waiting_work
from trading.matcher.entries import waiting
from trading.models import Session, TermRequest
from trading.selectors import console
from trading.selectors.delivery import schedules_to_send
from trading.selectors.orders import READERS
from trading.services.exchange import OPERATORS
from trading.views.overview import own_markets

OVERDUE_AFTER = timedelta(seconds=10)

navigation.admin_menu.append(
    MenuItem(Group.TRADING, _("Positions"), "position-list", READERS, "balance", 30)
)
navigation.portal_menu += [
    MenuItem(Group.MARKET, _("Auctions"), "auction-list", None, "gavel", 30),
    MenuItem(Group.MARKET, _("Discretion"), "discretion-list", None, "compress", 48),
    MenuItem(Group.TRADING, _("Trading screen"), "screen", {Role.MEMBER}, "monitoring", 1),
    MenuItem(Group.TRADING, _("Positions"), "position-list", {Role.MEMBER}, "balance", 30),
    MenuItem(Group.MARKET, _("Session results"), "session-list", None, "event_available", 10),
    MenuItem(Group.MARKET, _("Price-sensitive events"), "event-report-list", None, "campaign", 70),
    MenuItem(Group.TRADING, _("Orders"), "order-list", {Role.MEMBER}, "list_alt", 20),
    MenuItem(Group.TRADING, _("Trades"), "trade-list", {Role.MEMBER}, "handshake", 25),
    MenuItem(
        Group.TRADING,
        _("Physical delivery"),
        "schedule-line-list",
        {Role.MEMBER},
        "electric_meter",
        70,
        when=lambda user: delivery_codes(user).exists(),
    ),
    MenuItem(Group.TRADING, _("Trading limits"), "limit-list", {Role.MEMBER}, "speed", 60),
]


@navigation.tasks
def delivery_schedules_to_send(user: User) -> Iterator[Task]:
    for schedule in schedules_to_send() if user.role == Role.CHAIR else ():
        label = phrase(_("Send to the grid operator: %(schedule)s"), schedule=schedule)
        yield Task(label, page_url(schedule, user), hours_of(schedule.market, schedule.day)[0])


@navigation.alerts
def stalled_journal(user: User) -> Iterator[Task]:
    overdue = waiting().filter(received_at__lt=timezone.now() - OVERDUE_AFTER)
    if user.role == Role.CHAIR and overdue.exists():
        url = reverse("admin:trading_command_changelist") + "?state__exact=waiting"
        yield Task(_("Commands are waiting too long. Is the matching service running?"), url)


@navigation.tasks
@navigation.alerts
def balancings_to_end(user: User) -> Iterator[Task]:
    if user.role != Role.CHAIR:
        return
    for book in console.balancings().filter(holds={}):
        until = console.extended_until(book)
        if until is None or has_passed(until):
            yield Task(phrase(_("A balancing waits: %(code)s"), code=book), page_url(book, user))


@navigation.tasks
def session_work(user: User) -> Iterator[Task]:
    if user.role not in OPERATORS:
        return
    for request in TermRequest.objects.filter(state="filed").select_related("instrument"):
        label = phrase(_("Decide a member's request: %(request)s"), request=request)
        yield Task(label, page_url(request, user))
    overdue = timezone.now() - timedelta(minutes=1)
    for session in Session.objects.filter(state=Session.State.CLOSED, hand_over_at__lt=overdue):
        label = phrase(_("Trades have not gone to clearing: %(session)s"), session=session)
        yield Task(label, page_url(session, user))
    if user.role == Role.BOARD:
        for session in Session.objects.filter(is_withheld=True, withheld_until=None):
            label = phrase(_("Resume publication: %(session)s"), session=session)
            yield Task(label, page_url(session, user))


@navigation.adds_to(Instrument)
def price_chart(instrument: Instrument, user: User) -> Iterator[Link | Section]:
    if user.role == Role.MEMBER and instrument.is_quoted_on(today()):
        yield Link(_("Trading screen"), reverse("screen", query={"instrument": instrument.code}))
    chart = charts.settlement_prices(instrument, user)
    if chart.series[0].points:
        yield chart.section()


navigation.portal_menu += [
    MenuItem(
        Group.TRADING, _("Market making"), "maker-agreement-list", {Role.MEMBER}, "swap_horiz", 70
    ),
    MenuItem(Group.TRADING, _("Algorithms"), "algorithm-list", {Role.MEMBER}, "code", 75),
    MenuItem(Group.MARKET, _("Market makers"), "market-maker-list", None, "swap_horiz", 80),
]
navigation.home_sections(order=20)(own_markets)
navigation.tasks(waiting_work.on_agreements)
navigation.tasks(waiting_work.on_algorithms)
navigation.tasks(waiting_work.on_conformance_tests)
navigation.tasks(auction_work.on_auctions)
navigation.tasks(auction_work.on_discretion)
navigation.adds_to(Instrument)(auction_work.discretion_of)
