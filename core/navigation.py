from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from core.appeals import appeals, final
from core.models import Appeal, Resolution, User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, itself, table

navigation.portal_menu += [
    MenuItem(Group.DECISIONS, _("Notices"), "notice-list", None, "notifications", order=10),
    MenuItem(Group.DECISIONS, _("Resolutions"), "resolution-list", None, "gavel", order=20),
    MenuItem(Group.DECISIONS, _("Appeals"), "appeal-list", {Role.MEMBER}, "balance", order=25),
    MenuItem(Group.DECISIONS, _("Documents"), "document-list", {Role.MEMBER}, "folder", order=30),
    MenuItem(Group.SETTINGS, _("Rules in force"), "rules", None, "menu_book", order=10),
    MenuItem(Group.SETTINGS, "API", "api-docs", None, "code", order=90),
]
navigation.admin_menu += [
    MenuItem(Group.SETTINGS, _("Rules in force"), "rules", None, "menu_book", 10),
    MenuItem(Group.SETTINGS, "API", "api-docs", None, "code", 95),
]


@navigation.tasks
def drafts_to_adopt(user: User) -> Iterator[Task]:
    if user.role not in Resolution.Body.values:
        return
    drafts = Resolution.objects.filter(state=Resolution.State.DRAFT, body=user.role)
    for draft in drafts.exclude(drafted_by=user).select_related("company").order_by("id"):
        label = phrase(
            _("Adopt or discard: %(kind)s (%(subject)s)"),
            kind=draft.get_kind_display(),
            subject=draft.company or f"w sprawie {draft.title}",
        )
        yield Task(label, page_url(draft, user), draft.adopt_by)


@navigation.tasks
def appeals_to_handle(user: User) -> Iterator[Task]:
    waiting = appeals(user).filter(state=Appeal.State.FILED)
    if user.role == Role.COUNCIL:
        template = _("Decide appeal %(number)s of %(company)s")
    elif user.is_representative:
        template = _("Answer the Supervisory Board on appeal %(number)s")
        waiting = waiting.exclude(question="")
    else:
        return
    for appeal in waiting:
        label = phrase(template, number=appeal.number, company=appeal.company)
        yield Task(label, page_url(appeal, user), appeal.decide_by)


@navigation.tasks
def resolutions_to_serve(user: User) -> Iterator[Task]:
    """The time for an appeal does not start, and so never ends, until there is a delivery."""
    if user.role != Role.OFFICER:
        return
    unserved = Resolution.objects.filter(
        state=Resolution.State.ADOPTED, appeal_days__isnull=False, delivered_at=None
    )
    for resolution in unserved.exclude(company=None).select_related("company"):
        template = _("Serve resolution %(number)s on %(company)s")
        label = phrase(template, number=resolution.number, company=resolution.company)
        yield Task(label, page_url(resolution, user))


@navigation.tasks
def resolutions_open_to_appeal(user: User) -> Iterator[Task]:
    if not user.is_representative:
        return
    adopted = Resolution.objects.filter(company=user.company_id, state=Resolution.State.ADOPTED)
    for resolution in adopted.filter(appeal__isnull=True).exclude(final()):
        template = _("You may appeal against resolution %(number)s (%(kind)s)")
        label = phrase(template, number=resolution.number, kind=resolution.get_kind_display())
        yield Task(label, resolution.get_absolute_url(), resolution.appeal_deadline)


@navigation.adds_to(Resolution)
def appeal_against(resolution: Resolution, user: User) -> Iterator[Section]:
    if found := appeals(user).filter(resolution=resolution):
        columns: list[Column] = [(_("Appeal"), itself), "state", "filed_at", "decision"]
        yield table(_("Appeal"), found, columns, user)
