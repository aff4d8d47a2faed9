"""The register's building blocks, for services that have checked the actor and locked the company.

Each of them changes nothing if the register already says the same.
"""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import datetime
from itertools import chain, count

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers import conditions
from brokers.conditions import Particulars, Terms
from brokers.models import Access, Authorisation, Contact, Duty, Engagement, Level, Person
from brokers.models.register import Fact
from core import audit
from core.actors import Actor
from core.errors import Conflict, Refusal
from core.models import Company, User
from core.roles import Role
from core.services import logins
from core.text import phrase
from core.venues import Venue
from membership.models import Account, Membership


def enlist(company: Company, who: Particulars, terms: Terms | None, *, actor: Actor) -> Engagement:
    """The person's entry on the company's list. A new one comes with a login."""
    person = conditions.known_person(who, terms)
    if entry := conditions.entry_at(company, person):
        return entry
    try:
        with transaction.atomic():
            person = person or Person(full_name=who.full_name)
            person.email = who.email
            person.save()
            entry = Engagement.objects.create(
                person=person,
                company=company,
                user=_login(company, who, actor),
                effective_from=timezone.now(),
                **asdict(who),
            )
    except IntegrityError:
        raise conditions.other_member() from None
    audit.record("engagement.begin", _("Put a person on the list"), actor=actor, about=entry)
    return entry


def describe(entry: Engagement, *, actor: Actor, **particulars: str) -> bool:
    before = {name: getattr(entry, name) for name in particulars}
    if before == particulars:
        return False
    for name, value in particulars.items():
        setattr(entry, name, value)
    supervises = entry.authorisations.not_ended().filter(is_supervising=True).exists()
    if supervises and not (entry.phone or entry.mobile):
        raise conditions.no_telephone()
    entry.save(update_fields=list(particulars))
    summary = _("Changed a person's details")
    audit.record(
        "engagement.describe", summary, actor=actor, about=entry, before=before, after=particulars
    )
    return True


def authorise(
    entry: Engagement, venue: str, terms: Terms, *, actor: Actor, start: datetime | None = None
) -> bool:
    """Make the person a broker on these terms, from `start` or as soon as the member may trade."""
    membership = _membership(entry, venue)
    admissions = list(membership.admissions.not_ended(start))
    if not admissions:
        message = phrase(_("The member is not admitted to: %(venue)s."), venue=Venue(venue))
        raise Conflict("not_admitted", message, field="venues")
    for fault in conditions.faults(
        terms,
        venue,
        category=membership.category,
        admitted={admission.account for admission in admissions},
        has_phone=bool(entry.phone or entry.mobile),
    ):
        raise fault
    if venue in conditions.SEPARATE_CONTACTS and held(entry, venue, Duty.CONTACT):
        raise conditions.both_duties(venue)
    fields = _fields(entry, venue, terms)
    start = max(start or timezone.now(), min(each.effective_from for each in admissions))
    current = list(entry.authorisations.not_ended(start).filter(venue=venue))
    if len(current) == 1 and all(getattr(current[0], n) == v for n, v in fields.items()):
        return False
    _close(current, start, "")
    access = entry.accesses.filter(venue=venue, kind=Duty.BROKER, effective_until=None).first()
    access = access or entry.accesses.create(venue=venue, kind=Duty.BROKER, effective_from=start)
    entry.authorisations.create(access=access, venue=venue, effective_from=start, **fields)
    message = (
        _("Changed a broker's authorisation: %(venue)s")
        if current
        else _("Authorised a broker: %(venue)s")
    )
    summary = phrase(message, venue=Venue(venue))
    action = "authorisation.change" if current else "authorisation.begin"
    audit.record(action, summary, actor=actor, about=entry, venue=venue, **asdict(terms))
    return True


def appoint(entry: Engagement, venue: str, duty: str, *, actor: Actor) -> bool:
    """Any duty but a broker's."""
    if duty == Duty.BROKER:
        raise Refusal("needs_terms", _("A broker needs an authorisation."), field="duty")
    start = max(timezone.now(), _membership(entry, venue).effective_from)
    if held(entry, venue, duty):
        return False
    if duty != Duty.CONTACT:
        entry.accesses.create(venue=venue, kind=duty, effective_from=start)
    elif venue in conditions.SEPARATE_CONTACTS and held(entry, venue, Duty.BROKER):
        raise conditions.both_duties(venue)
    else:
        entry.contacts.create(venue=venue, effective_from=start)
    summary = phrase(_("Gave a role: %(duty)s, %(venue)s"), duty=Duty(duty), venue=Venue(venue))
    audit.record("duty.begin", summary, actor=actor, about=entry, venue=venue, duty=duty)
    return True


def held(entry: Engagement, venue: str, duty: str) -> list[Access | Contact]:
    if duty == Duty.CONTACT:
        return list(entry.contacts.not_ended().filter(venue=venue))
    return list(entry.accesses.not_ended().filter(venue=venue, kind=duty))


def duties(entry: Engagement) -> list[tuple[Venue, Duty]]:
    return [
        *((Venue(each.venue), Duty(each.kind)) for each in entry.accesses.not_ended()),
        *((Venue(each.venue), Duty.CONTACT) for each in entry.contacts.not_ended()),
    ]


def end(entry: Engagement, venue: str, duty: str, *, reason: str, actor: Actor) -> bool:
    """End one duty now. Follow it with `settle`."""
    rows: list[Fact] = [*held(entry, venue, duty)]
    if not rows:
        return False
    if duty == Duty.BROKER:
        rows += Authorisation.objects.not_ended().filter(engagement=entry, venue=venue)
    _close(rows, timezone.now(), reason)
    summary = phrase(_("Ended a role: %(duty)s, %(venue)s"), duty=Duty(duty), venue=Venue(venue))
    audit.record(
        "duty.end", summary, actor=actor, about=entry, venue=venue, duty=duty, reason=reason
    )
    if duty != Duty.CONTACT and not entry.accesses.not_ended().exists():
        revoke_tokens(entry, actor=actor)
    return True


def settle(entry: Engagement, *, actor: Actor) -> None:
    """With no duty left the person is off the list, and free to act for another member."""
    if duties(entry):
        return
    entry.effective_until = max(timezone.now(), entry.effective_from)
    entry.save(update_fields=["effective_until"])
    audit.record("engagement.end", _("Took a person off the list"), actor=actor, about=entry)
    # A representative's login is older than the entry, and the company would be lost without it.
    if not entry.user.is_representative:
        logins.close_login(entry.user, actor=actor)


def revoke_tokens(entry: Engagement, *, actor: Actor) -> None:
    if revoked := entry.user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now()):
        summary = _("Revoked all of a person's API tokens")
        audit.record("token.revoke_all", summary, actor=actor, about=entry, count=revoked)


def _close(rows: Iterable[Fact], at: datetime, reason: str) -> None:
    for row in rows:
        row.effective_until = max(at, row.effective_from)
        row.end_entered_at, row.end_reason = max(timezone.now(), row.effective_from), reason
        row.save()


def _membership(entry: Engagement, venue: str) -> Membership:
    found = Membership.objects.not_ended().filter(company=entry.company_id, venue=venue).last()
    if not found:
        message = phrase(_("The company is not a member of: %(venue)s."), venue=Venue(venue))
        raise Conflict("not_a_member", message, field="venues")
    return found


def _fields(entry: Engagement, venue: str, terms: Terms) -> dict[str, object]:
    certificate = conditions.certificate_numbered(terms.certificate_number)
    if not certificate or certificate.person_id != entry.person_id:
        message = _("The register has no such exam certificate for this person.")
        raise Refusal("no_certificate", message, rule=conditions.EXAM, field="certificate_number")
    if venue not in certificate.venues:
        raise conditions.wrong_venue(venue)
    licence = conditions.number(terms.knf_licence_number)
    if licence and licence != entry.person.knf_licence_number:
        _record_licence(entry.person, licence)
    return {
        "level": Level.TRADE_MANAGER if terms.is_supervising else terms.level,
        "is_supervising": terms.is_supervising,
        "on_own_account": Account.OWN in terms.accounts,
        "on_client_account": Account.CLIENT in terms.accounts,
        "employment": terms.employment,
        "knf_licence_number": licence,
        "licence_exemption": "" if licence or venue == Venue.OTF else terms.licence_exemption,
        "certificate_id": certificate.pk,
    }


def _record_licence(person: Person, licence: str) -> None:
    person.knf_licence_number = licence
    try:
        with transaction.atomic():
            person.save(update_fields=["knf_licence_number"])
    except IntegrityError:
        message = _("The register has this KNF licence for someone else.")
        raise Refusal("other_person", message, field="knf_licence_number") from None


def _login(company: Company, who: Particulars, actor: Actor) -> User:
    if user := company.users.filter(email__iexact=who.email, is_active=True).first():
        return user
    # A closed login stays closed, under the name by which its orders were reported.
    address = who.email.lower()
    names = chain([address], (f"{address[:248]}/{n}" for n in count(2)))
    return logins.create_login(
        full_name=who.full_name,
        email=who.email,
        role=Role.MEMBER,
        company=company,
        username=next(n for n in names if not User.objects.filter(username__iexact=n).exists()),
        language="pl" if company.country == "PL" else "en",
        actor=actor,
    )
