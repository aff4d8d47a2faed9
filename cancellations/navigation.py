from collections.abc import Iterable, Iterator
from datetime import datetime

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers.selectors import is_supervising_broker
from cancellations.models import Case
from cancellations.selectors import scope, stakes
from cancellations.selectors.assessment import Verdict, assess
from cancellations.selectors.cases import answers_owed, cases_about, may_sign, next_deadline
from cancellations.services.decisions import has_stalled
from cancellations.views import CasePages, who_may_sign
from core.calendar import has_passed
from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, Link, countdown, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, facts, itself, table
from core.venues import Market, Venue
from trading.choices import Side
from trading.models import Order, Trade
from trading.selectors.sessions import is_handed_over

RECENT_TRADES_SHOWN = 5

navigation.portal_menu.append(
    MenuItem(Group.TRADING, CasePages.title, "cancellation-list", {Role.MEMBER}, "undo", 40)
)


@navigation.tasks
@navigation.alerts
def urgent_work(user: User) -> Iterator[Task]:
    if user.role == Role.MEMBER:
        yield from _for_member(user)
    elif user.role in (Role.CHAIR, Role.BOARD):
        for case in Case.objects.open().select_related("instrument", "command").order_by("id"):
            if label := _for_staff(case, user):
                yield _task(label, case, page_url(case, user), next_deadline(case))


@navigation.tasks
def late_requests(user: User) -> Iterator[Task]:
    if user.role == Role.CHAIR:
        for case in Case.objects.open().filter(state=Case.State.LATE).select_related("instrument"):
            yield _task(_("Review a late cancellation request"), case, page_url(case, user))


@navigation.home_sections(order=5)
def recent_trades(user: User) -> Iterator[Section]:
    if not user.company_id or not is_supervising_broker(user, user.company_id):
        return
    deadlines = stakes.recent_trades(user, RECENT_TRADES_SHOWN)
    rows = [
        {
            "trade": trade,
            "side": side.label,
            "deadline": deadline,
            "url": _form_url(trade.order_id_on(side)),
        }
        for trade, deadline in deadlines.items()
        for side in trade.sides_of(user.company_id)
    ]
    if rows:
        title = _("Made a mistake? There is still time for these trades")
        yield Section(title, "cancellations/sections/recent.html", {"rows": rows})


@navigation.adds_to(Trade)
def on_trade(trade: Trade, user: User) -> Iterator[Link | Section]:
    sides = list(Side) if user.role == Role.CHAIR else trade.sides_of(user.company_id)
    for side in sides:
        order = trade.buy_order if side == Side.BUY else trade.sell_order
        yield from _offer(order, user, trade=trade, names_side=len(sides) > 1)
    yield from _cases([trade], user)


@navigation.adds_to(Order)
def on_order(order: Order, user: User) -> Iterator[Link | Section]:
    if user.role == Role.CHAIR or user.company_id == order.company_id:
        yield from _offer(order, user)
    yield from _cases(order.trades, user)


def _offer(
    order: Order, user: User, *, trade: Trade | None = None, names_side: bool = False
) -> Iterator[Link | Section]:
    nameable = scope.nameable(order).filter(Q(pk=trade.pk) if trade else Q()).last()
    if nameable is None or stakes.requested([nameable], order):
        return
    venue, deadline = Market(order.market).venue, scope.deadlines([nameable])[nameable]
    is_late = has_passed(deadline)
    # A late request costs its fee, and can do some good only on RIF futures before clearing.
    still_useful = venue == Venue.RIF_FUTURES or user.is_staff
    if is_late and (not still_useful or is_handed_over(order.market, nameable.day)):
        return
    label: StrOrPromise = _("Report a late error") if is_late else _("Request cancellation")
    if user.is_staff:
        label = _("Record a paper request")
    if names_side:
        label = phrase("%(label)s: %(side)s", label=label, side=Side(order.side))
    signs = user.is_staff or is_supervising_broker(user, order.company_id, venue)
    if signs:
        yield Link(label, _form_url(order.pk), danger=not user.is_staff)
    if not is_late and not user.is_staff:
        columns: list[Column] = [(_("Request by"), lambda order: countdown(deadline))]
        if not signs:
            columns.append((_("Who files"), lambda order: who_may_sign(user, venue)))
        yield facts(_("If this was a mistake"), order, columns, user)


def _cases(trades: Iterable[Trade], user: User) -> Iterator[Section]:
    if found := cases_about(trades, user):
        columns: list[Column] = [(_("Case"), itself), "state"]
        yield table(_("Trade cancellations"), found, columns, user)


def _for_member(user: User) -> Iterator[Task]:
    for party in answers_owed(user):
        case = party.case
        url = _step_url(case, "answer") if may_sign(case, user) else case.get_absolute_url()
        yield _task(_("Answer a request to cancel your trade"), case, url, party.answer_by)
    returned = Case.objects.open().filter(company=user.company_id, state=Case.State.RETURNED)
    for case in returned.select_related("instrument"):
        if case.file_by and not has_passed(case.file_by):
            url = _step_url(case, "correct") if may_sign(case, user) else case.get_absolute_url()
            yield _task(_("Correct your cancellation request"), case, url, case.file_by)


def _for_staff(case: Case, user: User) -> StrOrPromise | None:
    if has_stalled(case):
        return _("Send a granted cancellation again")
    if user.role == Role.CHAIR:
        return _("Check a cancellation request") if case.state == Case.State.FILED else None
    if not case.is_undecided or case.state == Case.State.FILED:
        return None
    labels = {
        Verdict.MAY_CANCEL: _("Decide on a cancellation"),
        Verdict.MUST_REFUSE: _("A cancellation must be refused"),
        Verdict.WAIT: _("A cancellation waits for answers") if case.accepted_at else None,
    }
    return labels[assess(case).verdict]


def _task(label: StrOrPromise, case: Case, url: str, deadline: datetime | None = None) -> Task:
    template = "%(label)s: %(target)s (%(number)s)"
    label = phrase(template, label=label, target=case.target, number=case.number)
    return Task(label, url, deadline if deadline and not has_passed(deadline) else None)


def _form_url(order_id: int) -> str:
    return reverse("cancellation-request", args=[order_id])


def _step_url(case: Case, slug: str) -> str:
    return reverse("cancellation-step", args=[case.pk, slug])
