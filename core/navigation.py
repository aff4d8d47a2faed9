from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from core.models import Resolution, User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import page_url
from core.ui.navigation import Group, MenuItem, Task

navigation.portal_menu += [
    MenuItem(Group.DECISIONS, _("Notices"), "notice-list", None, "notifications", order=10),
    MenuItem(Group.DECISIONS, _("Resolutions"), "resolution-list", None, "gavel", order=20),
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
            subject=draft.company or draft.title,
        )
        yield Task(label, page_url(draft, user), draft.adopt_by)
