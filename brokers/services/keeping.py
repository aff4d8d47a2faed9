"""Keeping a member's list: by its supervising brokers, its representatives, or an officer."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers import conditions
from brokers.conditions import Particulars, Terms
from brokers.models import Duty, Engagement, Person
from brokers.selectors import supervising_brokers
from brokers.selectors.register import Gap, gaps, kept_venues
from brokers.services import entries
from core import audit
from core.actors import require
from core.errors import Conflict, Forbidden, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import logins, notices
from core.text import phrase
from core.venues import Venue
from core.workflow import lock

KEEPERS = frozenset({Role.MEMBER, Role.OFFICER})


def add_broker(
    *,
    company: Company | None = None,
    full_name: str,
    email: str,
    position: str = "",
    phone: str = "",
    mobile: str = "",
    venues: Collection[str],
    is_qualified: bool,
    actor: User,
    **terms: Any,
) -> Engagement:
    """Put a broker on the list, and invite them to their login. An officer names the company."""
    company = company_for(actor, company)
    who, agreed = Particulars(full_name, email, position, phone, mobile), Terms(**terms)
    with keeping(company, venues, actor=actor):
        require_statement(is_qualified)
        entry = entries.enlist(company, who, agreed, actor=actor)
        for venue in venues:
            if entries.held(entry, venue, Duty.BROKER):
                message = _("This person is already a broker there. Change their authorisation.")
                raise Conflict("already_broker", message, field="venues")
            entries.authorise(entry, venue, agreed, actor=actor)
    return entry


def add_person(
    *,
    company: Company | None = None,
    venues: Collection[str],
    duty: str,
    actor: User,
    **particulars: str,
) -> Engagement:
    """Put a viewer, a technical or MiFID user, or a contact person on the list, and invite them."""
    company = company_for(actor, company)
    with keeping(company, venues, actor=actor):
        entry = entries.enlist(company, Particulars(**particulars), None, actor=actor)
        for venue in venues:
            entries.appoint(entry, venue, duty, actor=actor)
    return entry


def authorise(
    entry: Engagement,
    *,
    venues: Collection[str],
    is_qualified: bool,
    even_if_last: bool = False,
    actor: User,
    **terms: Any,
) -> Engagement:
    """Make a listed person a broker on these venues, or change the terms on which they are one."""
    with keeping(entry.company, venues, even_if_last=even_if_last, actor=actor):
        entry = _listed(entry)
        require_statement(is_qualified)
        for venue in venues:
            entries.authorise(entry, venue, Terms(**terms), actor=actor)
    return entry


def appoint(entry: Engagement, *, venues: Collection[str], duty: str, actor: User) -> Engagement:
    """Give a listed person another type of access, or make them a contact person."""
    with keeping(entry.company, venues, actor=actor):
        entry = _listed(entry)
        for venue in venues:
            entries.appoint(entry, venue, duty, actor=actor)
    return entry


def end_duty(
    entry: Engagement,
    *,
    venue: str,
    duty: str,
    reason: str,
    even_if_last: bool = False,
    actor: User,
) -> Engagement:
    """End one authorisation, access or appointment at once. With the last, the login closes."""
    with keeping(entry.company, [venue], even_if_last=even_if_last, actor=actor):
        entry = _listed(entry)
        if not entries.end(entry, venue, duty, reason=reason, actor=actor):
            raise Conflict("not_held", _("The person does not hold this role."))
        entries.settle(entry, actor=actor)
    return entry


def remove(
    entry: Engagement, *, reason: str, even_if_last: bool = False, actor: User
) -> Engagement:
    """Take a person off the list at once, with their roles, their sessions and their tokens."""
    with _keeping_person(entry, even_if_last=even_if_last, actor=actor) as entry:
        for venue, duty in entries.duties(entry):
            entries.end(entry, venue, duty, reason=reason, actor=actor)
        entries.settle(entry, actor=actor)
    return entry


def change_details(
    entry: Engagement, *, position: str = "", phone: str = "", mobile: str = "", actor: User
) -> Engagement:
    """Replace the position and the telephones. A new e-mail address needs a new entry."""
    with _keeping_person(entry, actor=actor) as entry:
        entries.describe(entry, position=position, phone=phone, mobile=mobile, actor=actor)
    return entry


def rename(entry: Engagement, *, full_name: str, actor: User) -> Engagement:
    """Record a change of name. Only an officer can, so that no certificate changes hands."""
    require(actor, Role.OFFICER)
    with _keeping_person(entry, actor=actor) as entry:
        entries.describe(entry, full_name=full_name, actor=actor)
        Person.objects.filter(pk=entry.person_id).update(full_name=full_name)
        User.objects.filter(pk=entry.user_id).update(full_name=full_name)
    return entry


def invite_again(entry: Engagement, *, actor: User) -> Engagement:
    """Send a new invitation to someone who has not set a password yet."""
    with _keeping_person(entry, actor=actor) as entry:
        if not is_invited(entry):
            raise Conflict("not_invited", _("This login is not waiting for its first password."))
        logins.send_password_link(entry.user)
        audit.record("engagement.invite", _("Sent the invitation again"), actor=actor, about=entry)
    return entry


def revoke_tokens(entry: Engagement, *, actor: User) -> Engagement:
    """Revoke all of a person's API tokens, as after a leak. Their login stays."""
    with _keeping_person(entry, actor=actor) as entry:
        entries.revoke_tokens(entry, actor=actor)
    return entry


def is_invited(entry: Engagement) -> bool:
    return entry.user.is_active and not entry.user.has_usable_password()


def company_for(actor: User, company: Company | None) -> Company:
    require(actor, *KEEPERS)
    if not (company := company or actor.company):
        raise Refusal("no_company", _("Choose the company."), field="company")
    return company


def require_keeper(actor: User, company: Company, venues: Collection[str] = ()) -> None:
    kept = kept_venues(actor, company)
    if not kept or not kept.issuperset(venues):
        raise not_keeper()


def not_keeper() -> Forbidden:
    message = _("Only the venue's supervising broker or a representative can do this.")
    return Forbidden("not_supervising", message, rule="SZO §12.3a; OTF §36.3a")


def require_statement(is_qualified: bool) -> None:
    if not is_qualified:
        message = _("Confirm that the broker's qualifications and experience were checked.")
        raise Refusal("no_statement", message, rule="SZO §11; OTF §34.3", field="is_qualified")


@contextmanager
def keeping(
    company: Company, venues: Collection[str], *, even_if_last: bool = False, actor: User
) -> Iterator[None]:
    """One change to a company's list, under its lock.

    Access must be able to end at once, so the last supervising broker can go. That takes
    `even_if_last`, and the exchange is told.
    """
    require(actor, *KEEPERS)
    with transaction.atomic():
        lock(company)
        require_keeper(actor, company, venues)
        before = gaps(company)
        yield
        for gap in gaps(company):
            if gap in before:
                continue
            if gap.lacks_supervisor and not even_if_last:
                message = _("This would leave the member with no supervising broker on: %(venue)s.")
                worded = phrase(message, venue=Venue(gap.membership.venue))
                raise Conflict(
                    "last_supervisor", worded, rule=conditions.SUPERVISOR, field="even_if_last"
                )
            _report(gap)


def gap_in_words(gap: Gap) -> StrOrPromise:
    message = (
        _("%(company)s has no supervising broker on: %(venue)s")
        if gap.lacks_supervisor
        else _("%(company)s has no contact person on: %(venue)s")
    )
    return phrase(message, company=gap.membership.company, venue=Venue(gap.membership.venue))


@contextmanager
def _keeping_person(
    entry: Engagement, *, even_if_last: bool = False, actor: User
) -> Iterator[Engagement]:
    """For a change to the whole person, which takes the keeper of each of their venues."""
    with keeping(entry.company, (), even_if_last=even_if_last, actor=actor):
        entry = _listed(entry)
        require_keeper(actor, entry.company, [venue for venue, _duty in entries.duties(entry)])
        yield entry


def _listed(entry: Engagement) -> Engagement:
    entry = lock(entry)
    if entry.effective_until:
        raise Conflict("not_listed", _("This person is no longer on the list."))
    return entry


def _report(gap: Gap) -> None:
    company, title = gap.membership.company, gap_in_words(gap)
    kind = "register.no_supervisor" if gap.lacks_supervisor else "register.no_contact"
    body = _("The rules require one. Name another without delay.")
    representatives = company.users.filter(is_active=True, is_representative=True)
    notices.tell_company(
        company,
        kind,
        title,
        body,
        link=reverse("engagement-list"),
        data={"venue": gap.membership.venue},
        mail_to=[*representatives, *supervising_brokers(company)],
    )
    notices.tell_role(Role.OFFICER, kind, title, link=register_url(company))


def register_url(company: Company) -> str:
    return f"{reverse('admin:brokers_engagement_changelist')}?company__id__exact={company.pk}"
