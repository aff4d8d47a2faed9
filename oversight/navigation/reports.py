from collections.abc import Iterator

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.calendar import at_warsaw, business_days, today
from core.models import User
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, Link, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, table
from oversight.models import Report
from oversight.selectors import reports
from oversight.services.register import KEEPERS
from trading.models import Session

COLUMNS: list[Column] = ["recipient", "produced_at", "collected_at"]

navigation.portal_menu.append(
    MenuItem(Group.MARKET, _("Post-trade data (RTS 2)"), "post-trade-list", None, "dataset", 80)
)


@navigation.tasks
def reports_not_collected(user: User) -> Iterator[Task]:
    waiting = reports.reports(user).filter(collected_at=None)
    if user.role in reports.RECIPIENTS:
        text = _("Reports to collect: %(count)s")
    elif user.role in KEEPERS:
        text = _("Reports that %(recipient)s has left for over a business day: %(count)s")
        waiting = waiting.filter(produced_at__lt=at_warsaw(business_days().shift(today(), -1)))
    else:
        return
    url = f"{reverse('admin:oversight_report_changelist')}?collected_at__isempty=1"
    for recipient, count in waiting.order_by().values_list("recipient").annotate(Count("id")):
        label = phrase(text, recipient=Report.Recipient(recipient), count=count)
        yield Task(label, f"{url}&recipient__exact={recipient}")


@navigation.home_sections()
def latest_reports(user: User) -> Iterator[Section]:
    if user.role in reports.RECIPIENTS:
        latest = reports.reports(user)[:10]
        columns = [*_linked(user), *COLUMNS[1:]]
        yield table(
            _("Latest reports"), latest, columns, user, empty=_("Nothing has been reported yet.")
        )


@navigation.adds_to(Session)
def reports_of_session(session: Session, user: User) -> Iterator[Section]:
    if user.role in reports.READERS:
        found = reports.reports(user).filter(market=session.market, day=session.day)
        if found:
            yield table(_("Reports to authorities"), found, [*_linked(user), *COLUMNS], user)


def _linked(user: User) -> list[Column]:
    def download(report: Report) -> Link | None:
        file = reports.readable_file(report, user)
        return Link(_("Download the file"), file.get_absolute_url()) if file else None

    return [
        (_("Report"), lambda report: Link(report.title, page_url(report, user))),
        (_("File"), download),
    ]
