"""A member's cases, scoped to who asks, and what the apps above know about the member."""

from typing import Any, TypeVar

from django.db import models
from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from core.appeals import final
from core.models import User
from core.roles import INSIDERS, Role
from core.text import phrase
from core.venues import Market
from membership import signals
from membership.models import (
    Admission,
    Dispute,
    Inspection,
    Measure,
    Membership,
    RemedyCall,
    Resignation,
    Revocation,
    Suspension,
)
from membership.models.standing import MemberCase
from membership.selectors.members import memberships, suspensions_in_force

Case = TypeVar("Case", bound=MemberCase)
UNDECIDED = Q(state__in=["draft", "discarded"])


class Standing(models.TextChoices):
    ACTIVE = "active", pgettext_lazy("standing", "may trade")
    RESTRICTED = "restricted", pgettext_lazy("standing", "partly suspended")
    SUSPENDED = "suspended", pgettext_lazy("standing", "suspended")
    NOT_ADMITTED = "not_admitted", pgettext_lazy("standing", "not admitted to trade")
    ENDED = "ended", pgettext_lazy("standing", "former member")


def standings(user: User) -> QuerySet[Membership]:
    """Memberships, each with its `admitted` and `suspended` rows that are in force now."""
    barred = suspensions_in_force().prefetch_related("instruments")
    return memberships(user).prefetch_related(
        Prefetch("admissions", Admission.objects.in_force(), to_attr="admitted"),
        Prefetch("suspensions", barred, to_attr="suspended"),
    )


def open_markets(membership: Any) -> list[Market]:
    """Where a membership from `standings` may place orders now, at least in some series."""
    if membership.effective_until and membership.effective_until <= timezone.now():
        return []
    barred = {market for suspension in membership.suspended for market in suspension.markets}
    admitted = {admission.market for admission in membership.admitted}
    return [market for market in Market if market in admitted - barred]


def standing_of(membership: Any) -> Standing:
    """For a membership from `standings`."""
    if membership.effective_until and membership.effective_until <= timezone.now():
        return Standing.ENDED
    if membership.suspended:
        return Standing.RESTRICTED if open_markets(membership) else Standing.SUSPENDED
    return Standing.ACTIVE if membership.admitted else Standing.NOT_ADMITTED


def _scoped(cases: QuerySet[Case], user: User) -> QuerySet[Case]:
    """A company learns of a case against it only once the Board has decided."""
    cases = cases.select_related("company", "membership__company")
    if user.role in INSIDERS:
        return cases
    return cases.filter(company=user.company_id).exclude(UNDECIDED)


def remedy_calls(user: User) -> QuerySet[RemedyCall]:
    return _scoped(RemedyCall.objects.select_related("resolution__appeal"), user)


def measures(user: User) -> QuerySet[Measure]:
    """Each has `is_payable`."""
    found = Measure.objects.annotate(is_payable=Exists(payable_fines().filter(pk=OuterRef("pk"))))
    return _scoped(found.select_related("resolution__appeal"), user)


def suspensions(user: User) -> QuerySet[Suspension]:
    found = Suspension.objects.select_related("resolution__appeal").prefetch_related("instruments")
    if user.role == Role.CLEARING:
        known = ~UNDECIDED | Q(procedure=Suspension.Procedure.CLEARING)
        return found.select_related("company", "membership__company").filter(known)
    return _scoped(found, user)


def revocations(user: User) -> QuerySet[Revocation]:
    return _scoped(Revocation.objects.select_related("resolution__appeal"), user)


def resignations(user: User) -> QuerySet[Resignation]:
    return _scoped(Resignation.objects.select_related("resolution__appeal"), user)


def inspections(user: User) -> QuerySet[Inspection]:
    if user.role == Role.KNF:
        reported = Inspection.objects.filter(has_irregularities=True)
        return reported.select_related("company", "membership__company")
    return _scoped(Inspection.objects.all(), user)


def disputes(user: User) -> QuerySet[Dispute]:
    found = Dispute.objects.select_related(
        "claimant", "respondent", "claimant_judge", "respondent_judge", "presiding_judge"
    )
    if user.role in INSIDERS:
        return found
    return found.filter(Q(claimant=user.company_id) | Q(respondent=user.company_id))


def fines() -> QuerySet[Measure]:
    """Fines that are imposed and not overturned."""
    imposed = Measure.objects.filter(kind=Measure.Kind.FINE, state=Measure.State.IMPOSED)
    return imposed.select_related("company", "membership", "resolution")


def payable_fines() -> QuerySet[Measure]:
    """Fines that no appeal stays, or still can (RIF 2015 §55.4)."""
    return fines().filter(final("resolution"))


def unremedied_suspensions() -> QuerySet[Suspension]:
    """Those whose causes outlasted the time set: a ground for revocation (RIF 2015 §46.1c)."""
    return Suspension.objects.filter(
        state__in=[Suspension.State.IMPOSED, Suspension.State.ENDED],
        remedy_by__lt=timezone.now(),
        remedied_at=None,
    )


def obligations(membership: Membership) -> list[StrOrPromise]:
    """What the member must settle before it can leave."""
    undecided = fines().filter(membership=membership).exclude(pk__in=payable_fines())
    template = _("a fine of %(amount)s PLN that is not final yet")
    return [
        *(phrase(template, amount=fine.amount) for fine in undecided),
        *_ask(signals.asking_obligations, company=membership.company, venue=membership.venue),
    ]


def arrears(membership: Membership) -> list[StrOrPromise]:
    return _ask(signals.asking_arrears, company=membership.company, venue=membership.venue)


def debtor_ids() -> set[int]:
    return set(_ask(signals.asking_debtors))


def _ask(question: Signal, **arguments: Any) -> list[Any]:
    answers = question.send(Membership, **arguments)
    return [item for _receiver, answer in answers for item in answer or ()]
