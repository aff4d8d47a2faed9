from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from brokers.models import Engagement
from brokers.selectors import register
from brokers.services import keeping, trainings
from brokers.views.register import roles_in_words, telephones
from core.models import Company, User
from core.roles import INSIDERS, Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, Link, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, itself, table

navigation.portal_menu += [
    MenuItem(
        Group.MEMBERSHIP,
        _("Brokers and access"),
        "engagement-list",
        {Role.MEMBER},
        "badge",
        60,
    ),
    MenuItem(
        Group.MEMBERSHIP, _("Trainings and exams"), "training-list", {Role.MEMBER}, "school", 62
    ),
]


@navigation.tasks
def missing_people(user: User) -> Iterator[Task]:
    if user.role == Role.OFFICER:
        for gap in register.gaps():
            yield Task(keeping.gap_in_words(gap), keeping.register_url(gap.membership.company))
    elif user.company_id and (kept := register.kept_venues(user, user.company_id)):
        for gap in register.gaps(user.company_id):
            if gap.membership.venue in kept:
                yield Task(keeping.gap_in_words(gap), reverse("engagement-list"))


@navigation.tasks
def results_to_record(user: User) -> Iterator[Task]:
    for training in register.awaiting_results() if user.role in trainings.EXAMINERS else ():
        label = phrase(_("Record the exam results: %(title)s"), title=training.title)
        yield Task(label, page_url(training, user))


@navigation.adds_to(Company)
def people(company: Company, user: User) -> Iterator[Link | Section]:
    """Whom to telephone (SZO §13, OTF §36.4)."""
    if user.role not in INSIDERS:
        return
    listed = register.engagements(user).filter(company=company, effective_until=None)
    columns: list[Column] = [
        (_("Person"), itself),
        (_("Roles"), roles_in_words),
        (_("Telephone"), telephones),
        "email",
    ]
    if listed:
        yield table(_("Brokers and access"), listed, columns, user, model=Engagement)
