from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.roles import Role
from core.ui import navigation
from core.ui.cells import Column, Link
from core.ui.navigation import Group, MenuItem
from core.ui.records import pdf_link
from core.ui.sections import Section, table
from oversight.views.decisions import DecisionPages

_REGISTER = MenuItem(
    Group.DECISIONS, DecisionPages.title, "decision-list", {Role.AUDITOR}, "policy", order=5
)
navigation.admin_menu.append(_REGISTER)
navigation.portal_menu.append(_REGISTER)


@navigation.home_sections()
def latest_decisions(user: User) -> Iterator[Section]:
    if user.role != Role.AUDITOR:
        return
    columns: list[Column] = [
        (
            _("Number"),
            lambda found: Link(found.number, reverse("decision-detail", args=[found.pk])),
        ),
        "adopted_at",
        "kind",
        "company",
        ("PDF", pdf_link),
    ]
    latest = DecisionPages().visible(user)[:10]
    yield table(_("Latest decisions"), latest, columns, user, empty=DecisionPages.empty)
