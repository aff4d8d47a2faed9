"""Applications and companies, for their own representatives and for those who decide."""

from datetime import datetime

from django.db.models import Prefetch, Q, QuerySet

from core.appeals import appeal_of, is_overturned
from core.calendar import months_after
from core.models import Appeal, Company, User
from core.roles import INSIDERS, Role
from core.rules import Parameter
from membership.models import (
    Application,
    BeneficialOwner,
    DataChange,
    InformationRequest,
    Membership,
)
from membership.rules.applications import ADMISSION_BAR_MONTHS, MEMBERSHIP_BAR_MONTHS
from membership.selectors.members import admissions_in_force

# The auditor reads every document anyway.
DECIDERS = frozenset({Role.OFFICER, Role.BOARD, Role.COUNCIL})
READERS = DECIDERS | {Role.AUDITOR}


def represented_by(user: User) -> int | None:
    return user.company_id if user.is_representative else None


def applications(user: User) -> QuerySet[Application]:
    """What was never filed is the applicant's alone."""
    found = Application.objects.select_related("company", "resolution")
    if user.role in READERS:
        return found.exclude(filed_at=None)
    return found.filter(company=represented_by(user))


def companies(user: User) -> QuerySet[Company]:
    """Staff see a company once it has applied."""
    if user.role not in INSIDERS:
        return Company.objects.filter(users=user)
    applied = Application.objects.exclude(filed_at=None).values("company")
    return Company.objects.filter(Q(pk__in=applied) | ~Q(code=""))


def owners(user: User) -> QuerySet[BeneficialOwner]:
    if user.role in READERS:
        return BeneficialOwner.objects.filter(company__in=companies(user))
    return BeneficialOwner.objects.filter(company=represented_by(user))


def data_changes(user: User) -> QuerySet[DataChange]:
    found = DataChange.objects.select_related("company", "document")
    return found if user.role in READERS else found.filter(company=represented_by(user))


def public_members() -> QuerySet[Membership]:
    """Each has `admitted`: its admissions in force."""
    admitted = Prefetch("admissions", admissions_in_force(), to_attr="admitted")
    return Membership.objects.in_force().select_related("company").prefetch_related(admitted)


def is_on_file(company: Company) -> bool:
    """Whether the exchange relies on the company's data, so that a change must be reported."""
    under_review = [Application.State.FILED, Application.State.COMPLETE]
    return (
        company.memberships.exists() or company.applications.filter(state__in=under_review).exists()
    )


def open_request(application: Application) -> InformationRequest | None:
    return application.requests.filter(answered_at=None).first()


def last_refusal(application: Application) -> Application | None:
    """The company's last decided application on the same form, if its refusal stands."""
    decided = Application.objects.filter(
        company=application.company_id,
        venue=application.venue,
        state__in=[Application.State.GRANTED, Application.State.REFUSED],
    )
    same_form = Q(kind=Application.Kind.MEMBERSHIP)
    last = decided.filter(same_form if application.is_for_membership else ~same_form).first()
    if last and last.state == Application.State.REFUSED and last.resolution:
        return None if is_overturned(last.resolution) else last
    return None


def bar_months(application: Application) -> Parameter[int]:
    return MEMBERSHIP_BAR_MONTHS if application.is_for_membership else ADMISSION_BAR_MONTHS


def barred_until(refused: Application) -> datetime | None:
    """The last instant at which a refusal bars a new application. The OTF sets no time."""
    months, resolution = bar_months(refused), refused.resolution
    if not (resolution and resolution.adopted_at and months.applies_to(refused.venue)):
        return None
    appeal = appeal_of(resolution)
    upheld_at = appeal.closed_at if appeal and appeal.state == Appeal.State.DISMISSED else None
    return months_after(
        upheld_at or resolution.adopted_at, months.at(refused.venue, refused.filed_at)
    )
