from collections.abc import Iterator
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui import navigation
from core.ui.navigation import Group, MenuItem, Task
from trading.matcher.entries import waiting

OVERDUE_AFTER = timedelta(seconds=10)

navigation.portal_menu += [
    MenuItem(Group.TRADING, _("Orders"), "order-list", {Role.MEMBER}, order=20),
    MenuItem(Group.TRADING, _("Trades"), "trade-list", {Role.MEMBER}, order=25),
    MenuItem(Group.TRADING, _("Trading limits"), "limit-list", {Role.MEMBER}, order=60),
]


@navigation.alerts
def stalled_journal(user: User) -> Iterator[Task]:
    overdue = waiting().filter(received_at__lt=timezone.now() - OVERDUE_AFTER)
    if user.role == Role.CHAIR and overdue.exists():
        url = reverse("admin:trading_command_changelist") + "?state__exact=waiting"
        yield Task(_("Commands are waiting too long. Is the matching service running?"), url)
