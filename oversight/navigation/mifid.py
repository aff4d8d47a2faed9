from collections.abc import Iterator

from django.db.models import Count, Min
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.models import Access
from core.models import User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.navigation import Group, MenuItem, Task
from oversight.models import OrderReport
from oversight.selectors import mifid

navigation.portal_menu += [
    MenuItem(Group.TRADING, label, url_name, {Role.MEMBER}, icon, order, when=mifid.markets_of)
    for label, url_name, icon, order in [
        (_("Order reports"), "order-report-list", "fact_check", 45),
        (_("Short codes"), "short-code-list", "badge", 46),
    ]
]


@navigation.tasks
def work_of_a_member(user: User) -> Iterator[Task]:
    if user.role != Role.MEMBER:
        return
    drafts = mifid.order_reports(user).filter(state=OrderReport.State.DRAFT)
    waiting = drafts.aggregate(count=Count("id"), due_at=Min("due_at"))
    if mifid.is_keeper(user):
        if codes := {gap.code for gap in mifid.open_gaps(user)}:
            label = phrase(_("Short codes to define: %(count)s"), count=len(codes))
            yield Task(label, reverse("undefined-codes"), waiting["due_at"])
        if waiting["count"]:
            label = phrase(_("Order reports to approve: %(count)s"), count=waiting["count"])
            url = f"{reverse('order-report-list')}?state=draft"
            yield Task(label, url, waiting["due_at"])
    elif waiting["count"]:
        keepers = Access.objects.in_force().filter(kind=Access.Kind.MIFID)
        if not keepers.filter(engagement__company=user.company_id).exists():
            text = _("Give someone MiFID II access: order reports wait for approval")
            yield Task(text, reverse("engagement-list"), waiting["due_at"])


@navigation.tasks
def overdue_order_reports(user: User) -> Iterator[Task]:
    if user.role != Role.CHAIR:
        return
    drafts = mifid.order_reports(user).filter(state=OrderReport.State.DRAFT)
    if count := drafts.filter(due_at__lt=timezone.now()).count():
        url = f"{reverse('admin:oversight_orderreport_changelist')}?state__exact=draft"
        yield Task(phrase(_("Members' order reports overdue: %(count)s"), count=count), url)
