"""The register and the trainings, scoped to who asks."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, Prefetch, Q, QuerySet
from django.utils import timezone

from brokers.models import (
    Access,
    Authorisation,
    Certificate,
    Contact,
    Engagement,
    Enrolment,
    Training,
)
from brokers.selectors.authority import supervisions
from core.models import Company, User
from core.roles import INSIDERS, Role
from core.venues import Venue
from membership.models import Membership
from membership.selectors.members import admissions_in_force

READERS = INSIDERS | {Role.MEMBER}


def engagements(user: User) -> QuerySet[Engagement]:
    """Each has `brokering`, `other_accesses` and `contacting`: whatever has not ended."""
    terms = Authorisation.objects.not_ended().select_related("certificate")
    others = Access.objects.not_ended().exclude(kind=Access.Kind.BROKER)
    found = (
        Engagement.objects.select_related("company", "user")
        .prefetch_related(Prefetch("authorisations", terms, "brokering"))
        .prefetch_related(Prefetch("accesses", others, "other_accesses"))
        .prefetch_related(Prefetch("contacts", Contact.objects.not_ended(), "contacting"))
    )
    return found.filter(_readable(user, "company"))


def accesses(user: User) -> QuerySet[Access]:
    found = Access.objects.select_related("engagement__company")
    return found.filter(_readable(user, "engagement__company"))


def authorisations(user: User) -> QuerySet[Authorisation]:
    found = Authorisation.objects.select_related("engagement__company", "certificate")
    return found.filter(_readable(user, "engagement__company"))


def trainings(user: User) -> QuerySet[Training]:
    """Each has `taken`: the number of seats that are."""
    taken = Count("enrolments", filter=~Q(enrolments__state=Enrolment.State.WITHDRAWN))
    found = Training.objects.annotate(taken=taken).order_by("-starts_at", "-id")
    return found if user.role in READERS else found.none()


def enrolments(user: User) -> QuerySet[Enrolment]:
    found = Enrolment.objects.select_related("training", "person", "company", "certificate")
    return found.filter(_readable(user, "company"))


def certificates(user: User) -> QuerySet[Certificate]:
    """A company sees those of the people on its list, and those from exams it sent people to."""
    found = Certificate.objects.select_related("person")
    if user.role in INSIDERS:
        return found
    listed = Engagement.objects.not_ended().filter(_readable(user, "company")).values("person")
    return found.filter(Q(person__in=listed) | _readable(user, "enrolment__company"))


def kept_venues(user: User, company: Company | int | None) -> set[str]:
    """The venues for which the user may change the company's list (SZO §12.3a, OTF §36.3a)."""
    company_id = company.pk if isinstance(company, Company) else company
    if not user.is_active:
        return set()
    if user.role == Role.OFFICER:
        return set(Venue.values)
    if company_id is None or user.company_id != company_id:
        return set()
    if user.is_representative:
        return set(Venue.values)
    return set(
        supervisions(company_id).filter(engagement__user=user).values_list("venue", flat=True)
    )


@dataclass(frozen=True)
class Gap:
    """A member that lacks a supervising broker, or a contact person, on a venue."""

    membership: Membership
    lacks_supervisor: bool


def gaps(company: Company | int | None = None) -> list[Gap]:
    """Read from the register as it stands, so a login that was blocked elsewhere shows too."""
    memberships = Membership.objects.in_force().select_related("company")
    admissions = admissions_in_force()
    people = Q(engagement__user__is_active=True)
    if company:
        memberships = memberships.filter(company=company)
        admissions = admissions.filter(membership__company=company)
        people &= Q(engagement__company=company)
    admitted = set(admissions.values_list("membership", flat=True))
    supervised = _places(Authorisation.objects.in_force().filter(people, is_supervising=True))
    reachable = _places(Contact.objects.in_force().filter(people))
    found = []
    for membership in memberships:
        place = (membership.company_id, membership.venue)
        if membership.pk in admitted and place not in supervised:
            found.append(Gap(membership, lacks_supervisor=True))
        if place not in reachable:
            found.append(Gap(membership, lacks_supervisor=False))
    return found


def awaiting_results() -> Iterable[Training]:
    unmarked = Enrolment.objects.filter(state=Enrolment.State.ENROLLED).values("training")
    return Training.objects.filter(pk__in=unmarked, starts_at__lte=timezone.now())


def _places(rows: QuerySet[Authorisation] | QuerySet[Contact]) -> set[tuple[int, str]]:
    return set(rows.values_list("engagement__company", "venue"))


def _readable(user: User, company_path: str) -> Q:
    if user.role in INSIDERS:
        return Q()
    return Q(**{company_path: user.company_id}) if user.company_id else Q(pk__in=[])
