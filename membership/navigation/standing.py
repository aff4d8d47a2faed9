from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.calendar import today
from core.models import Company, Resolution, User
from core.roles import Role
from core.text import phrase
from core.ui import navigation
from core.ui.cells import Column, Link, page_url
from core.ui.navigation import Group, MenuItem, Task
from core.ui.sections import Section, table
from membership.models import (
    Dispute,
    Ground,
    Inspection,
    Judge,
    Membership,
    RemedyCall,
    Resignation,
    Revocation,
    Suspension,
)
from membership.rules.standing import FEWEST_JUDGES
from membership.selectors import standing
from membership.services import court, remedy_calls, resignations
from membership.views import standing_records as records

RECENT = timedelta(days=365)

navigation.portal_menu += [
    MenuItem(
        Group.MEMBERSHIP,
        _("Standing"),
        "membership-list",
        {Role.MEMBER},
        "verified_user",
        5,
        when=navigation.has_joined,
    ),
    MenuItem(
        Group.DECISIONS,
        _("Exchange Court"),
        "dispute-list",
        {Role.MEMBER},
        "account_balance",
        60,
        when=lambda user: standing.disputes(user).exists(),
    ),
]


def _standings(memberships: Any, user: User) -> Section:
    columns: list[Column] = [
        (_("Venue"), lambda each: Link(each.get_venue_display(), page_url(each, user))),
        records.STANDING,
        records.OPEN_MARKETS,
    ]
    return table(_("Standing"), memberships, columns, user)


@navigation.home_sections(order=10)
def own_standing(user: User) -> Iterator[Section]:
    if user.company_id and (memberships := standing.standings(user)):
        yield _standings(memberships, user)
        since = timezone.now() - RECENT
        cases = records.cases_table(_("Matters of standing"), user, created_at__gte=since)
        if cases.data["rows"]:
            yield cases


@navigation.adds_to(Company)
def company_standing(company: Company, user: User) -> Iterator[Section]:
    if memberships := standing.standings(user).filter(company=company):
        yield replace(_standings(memberships, user), leads=True)


@navigation.tasks
def work_of_a_member(user: User) -> Iterator[Task]:
    if not (user.company_id and user.is_representative):
        return
    for call in standing.remedy_calls(user).filter(state__in=RemedyCall.OPEN, answered_at=None):
        yield Task(_("Answer the Board's call to remedy"), call.get_absolute_url(), call.remedy_by)
    running = standing.suspensions(user).filter(state="imposed", remedied_at=None)
    for suspension in running.exclude(remedy_by=None):
        label = _("Remove the causes of your suspension")
        yield Task(label, suspension.get_absolute_url(), suspension.remedy_by)
    yield from _seats_to_fill(user)


@navigation.tasks
def work_of_an_officer(user: User) -> Iterator[Task]:
    if user.role != Role.OFFICER:
        return
    yield from _calls_to_follow(user)
    yield from _debtors_to_call(user)
    yield from _seats_to_fill(user)
    overdue = standing.unremedied_suspensions().select_related("company")
    revoked = Revocation.objects.filter(
        membership=OuterRef("membership"), created_at__gt=OuterRef("remedy_by")
    )
    current = overdue.filter(membership__in=Membership.objects.not_ended())
    for suspension in current.exclude(Exists(revoked)):
        yield _task(_("Confirm the remedy, or propose a revocation: %(company)s"), suspension, user)
    drafted = Resolution.objects.filter(state="draft", kind=resignations.END.code)
    filed = standing.resignations(user).filter(state=Resignation.State.FILED)
    for resignation in filed.exclude(pk__in=drafted.values("about_id")):
        yield _task(_("Settle the resignation of %(company)s"), resignation, user)
    started = standing.inspections(user).filter(state=Inspection.State.OPEN, starts_on__lte=today())
    for inspection in started:
        yield _task(_("Record the findings of the inspection of %(company)s"), inspection, user)


@navigation.tasks
def judges_to_elect(user: User) -> Iterator[Task]:
    if user.role != Role.COUNCIL or not Dispute.objects.filter(state__in=Dispute.OPEN).exists():
        return
    if Judge.objects.in_office().count() < FEWEST_JUDGES.at():
        label = _("Elect judges: the Exchange Court has too few to hear its disputes")
        yield Task(label, reverse("admin:membership_judge_changelist"))


def _task(template: StrOrPromise, case: Any, user: User) -> Task:
    return Task(phrase(template, company=case.company), page_url(case, user))


def _calls_to_follow(user: User) -> Iterator[Task]:
    drafted = Suspension.objects.filter(call=OuterRef("pk"), state=Suspension.State.DRAFT)
    for call in standing.remedy_calls(user).filter(~Exists(drafted), state__in=RemedyCall.OPEN):
        if call.resolution and call.state == RemedyCall.State.ISSUED:
            label = phrase(_("Serve the call to remedy on %(company)s"), company=call.company)
            yield Task(label, page_url(call.resolution, user))
        elif remedy_calls.is_overdue(call):
            yield _task(_("Confirm the remedy, or propose a suspension: %(company)s"), call, user)
        elif call.answered_at:
            yield _task(_("Check the answer of %(company)s to the call to remedy"), call, user)


def _debtors_to_call(user: User) -> Iterator[Task]:
    """One task for a company that is overdue, unless its arrears are already being pursued."""
    if not (debtors := standing.debtor_ids()):
        return
    called = RemedyCall.objects.filter(state__in=["draft", *RemedyCall.OPEN], ground=Ground.ARREARS)
    suspended = Suspension.objects.filter(state__in=["draft", "imposed"], ground=Ground.ARREARS)
    unpursued = (
        Membership.objects.not_ended()
        .filter(company__in=debtors)
        .exclude(
            Q(company__in=called.values("company")) | Q(company__in=suspended.values("company"))
        )
    )
    by_company = {each.company_id: each for each in unpursued.select_related("company")}
    for membership in by_company.values():
        label = phrase(_("%(company)s is overdue: consider a call"), company=membership.company)
        yield Task(label, page_url(membership, user))


def _seats_to_fill(user: User) -> Iterator[Task]:
    for dispute in standing.disputes(user).filter(state__in=Dispute.OPEN):
        if court.seats_open_to(dispute, user):
            label = phrase(_("Dispute %(number)s needs a judge"), number=dispute.number)
            yield Task(label, page_url(dispute, user))
