from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.models import Resolution, User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import page_url
from core.ui.navigation import Group, MenuItem, Task
from core.venues import Venue
from membership.models import (
    Application,
    DataChange,
    InformationRequest,
    Membership,
    SanctionsEntry,
    SanctionsHit,
)
from membership.selectors import applications as selectors
from membership.selectors import sanctions
from membership.services import decisions

State = Application.State

navigation.portal_menu += [
    MenuItem(
        Group.MEMBERSHIP,
        _("Applications"),
        "application-list",
        {Role.MEMBER},
        order=10,
        when=lambda user: user.is_representative,
    ),
    MenuItem(Group.MEMBERSHIP, _("Company data"), "company-list", {Role.MEMBER}, "domain", 15),
    MenuItem(Group.MEMBERSHIP, _("Members of the exchange"), "member-list", None, "groups", 90),
]


@navigation.tasks
def applicants_next_steps(user: User) -> Iterator[Task]:
    if not selectors.represented_by(user):
        return
    own = list(selectors.applications(user))
    new = reverse("application-list-step", args=["new"])
    memberships = Membership.objects.filter(company=user.company_id)
    if all(each.state == State.WITHDRAWN for each in own) and not memberships.exists():
        yield Task(_("Apply for membership"), new)
    labels = {
        State.DRAFT: _("Finish the draft: %(application)s"),
        State.RETURNED: _("Supplement the application %(application)s"),
    }
    for application in own:
        if label := labels.get(State(application.state)):
            yield Task(phrase(label, application=application), application.get_absolute_url())
    asked = InformationRequest.objects.filter(
        application__company=user.company_id, answered_at=None, stops_clock=False
    ).exclude(application__state__in=[State.WITHDRAWN, State.REFUSED])
    for request in asked.select_related("application"):
        label = _("Answer the exchange's request on %(application)s")
        url = request.application.get_absolute_url()
        yield Task(phrase(label, application=request.application), url)
    begun = {each.venue for each in own if each.state in Application.OPEN}
    for membership in memberships.not_ended().filter(admissions=None).exclude(venue__in=begun):
        text = phrase(_("Apply for admission: %(venue)s"), venue=Venue(membership.venue))
        yield Task(text, f"{new}?venue={membership.venue}")


@navigation.tasks
def officers_queue(user: User) -> Iterator[Task]:
    if user.role != Role.OFFICER:
        return
    kinds = [
        decisions.GRANT_MEMBERSHIP,
        decisions.GRANT_ADMISSION,
        decisions.REFUSE_MEMBERSHIP,
        decisions.REFUSE_ADMISSION,
    ]
    decided = Resolution.objects.filter(kind__in=[kind.code for kind in kinds])
    drafted = decided.filter(state=Resolution.State.DRAFT).values("about_id")
    labels = {
        State.FILED: _("Check application %(number)s (%(company)s)"),
        State.COMPLETE: _("Draft the resolution on application %(number)s (%(company)s)"),
    }
    for each in selectors.applications(user).filter(state__in=labels).exclude(pk__in=drafted):
        label = phrase(labels[State(each.state)], number=each.number, company=each.company)
        yield Task(label, page_url(each, user), each.decide_by)
    for change in selectors.data_changes(user).filter(state=DataChange.State.REPORTED):
        label = phrase(_("Check the change of data of %(company)s"), company=change.company)
        yield Task(label, page_url(change, user))
    undecided = sanctions.hits(user).filter(state=SanctionsHit.State.OPEN)
    for hit in undecided.filter(entry__in=SanctionsEntry.objects.listed()):
        label = phrase(_("Decide the sanctions hit on %(company)s"), company=hit.company)
        yield Task(label, page_url(hit, user))
    if not sanctions.lists_in_use().exists():
        url = reverse("admin:membership_sanctionsentry_list_step", args=["import"])
        yield Task(_("Import a sanctions list"), url)
