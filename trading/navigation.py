from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import page_url
from core.ui.navigation import Group, MenuItem, Task
from instruments.profiles import hours_of
from membership.selectors.delivery import delivery_codes
from trading.matcher.entries import waiting
from trading.selectors.delivery import schedules_to_send

OVERDUE_AFTER = timedelta(seconds=10)

navigation.portal_menu += [
    MenuItem(Group.TRADING, _("Orders"), "order-list", {Role.MEMBER}, order=20),
    MenuItem(Group.TRADING, _("Trades"), "trade-list", {Role.MEMBER}, order=25),
    MenuItem(
        Group.TRADING,
        _("Physical delivery"),
        "schedule-line-list",
        {Role.MEMBER},
        "electric_meter",
        70,
        when=lambda user: delivery_codes(user).exists(),
    ),
    MenuItem(Group.TRADING, _("Trading limits"), "limit-list", {Role.MEMBER}, order=60),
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
