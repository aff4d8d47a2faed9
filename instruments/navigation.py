from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import end_of_day, today
from core.models import User
from core.roles import Role
from core.services import resolutions
from core.text import phrase
from core.ui import navigation
from core.ui.cells import page_url
from core.ui.navigation import Group, MenuItem, Task
from core.venues import Market
from instruments import selectors
from instruments.grounds import Ground
from instruments.models import FixingDay
from instruments.rules import CALENDAR_NOTICE_DAYS

# How long before its deadline the next listing calendar becomes a task.
CALENDAR_LEAD = timedelta(days=30)
RECENT_FIXINGS = timedelta(days=31)

navigation.portal_menu += [
    MenuItem(Group.MARKET, _("Instruments"), "instrument-list", None, "candlestick_chart", 30),
    MenuItem(Group.MARKET, _("Indices"), "index-list", None, "show_chart", 40),
]


def _instruments(attention: str) -> str:
    return reverse("admin:instruments_instrument_changelist", query={"attention": attention})


@navigation.tasks
def prices_to_supply(user: User) -> Iterator[Task]:
    if user.role != Role.CHAIR:
        return
    if count := selectors.awaiting_reference_price().count():
        label = phrase(_("Announce reference prices. Series without one: %(count)s"), count=count)
        yield Task(label, _instruments("reference"))
    for future in selectors.awaiting_final_price():
        label = phrase(_("Import the hourly prices that settle %(code)s"), code=future)
        yield Task(label, page_url(future, user))
    for fixing in FixingDay.objects.filter(is_complete=False, day__gte=today() - RECENT_FIXINGS):
        label = phrase(_("Supply the missing hourly prices of %(day)s"), day=fixing.day)
        yield Task(label, page_url(fixing, user))


@navigation.tasks
def calendars_to_draft(user: User) -> Iterator[Task]:
    if user.role != Role.CHAIR:
        return
    for standard in selectors.standards():
        if standard.listed_until and standard.market == Market.EUA:
            continue  # its one series trades until the Board ends it
        deadline = None
        if standard.listed_until:
            notice = timedelta(days=CALENDAR_NOTICE_DAYS.at(standard.venue) - 1)
            if today() < standard.listed_until - notice - CALENDAR_LEAD:
                continue
            deadline = end_of_day(standard.listed_until - notice)
        if not resolutions.draft_about(standard):
            label = _("Draft the next listing calendar of %(product)s")
            yield Task(phrase(label, product=standard.product), page_url(standard, user), deadline)


@navigation.tasks
def suspensions_to_end(user: User) -> Iterator[Task]:
    demanded = selectors.suspensions().filter(ground=Ground.CLEARING_HOUSE, ended_at=None)
    if user.role == Role.CLEARING:
        label, waiting = _("Say when %(code)s may resume"), demanded.filter(released_at=None)
    elif user.role in (Role.CHAIR, Role.BOARD):
        # Whoever suspended the series ends the suspension.
        label = _("Resume trading in %(code)s")
        waiting = demanded.filter(
            released_at__isnull=False, resolution__isnull=user.role == Role.CHAIR
        )
    else:
        return
    for suspension in waiting:
        yield Task(phrase(label, code=suspension.instrument), page_url(suspension, user))


@navigation.tasks
def idle_series_to_review(user: User) -> Iterator[Task]:
    if user.role == Role.BOARD and (count := selectors.idle_instruments().count()):
        label = phrase(_("Review the series long without a trade: %(count)s"), count=count)
        yield Task(label, _instruments("idle"))
