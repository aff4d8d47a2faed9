"""The register follows membership: Wzór 2 and 3 go into it, and it empties when a member leaves."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from brokers import conditions
from brokers.conditions import Particulars, Terms
from brokers.models import Authorisation, Duty, Engagement
from brokers.services import certificates, entries
from core.actors import Actor
from core.calendar import today
from core.errors import Refusal
from core.models import Company
from core.text import phrase
from core.workflow import lock
from membership.models import Account, Application, ListedBroker, ListedContact, Membership


def obstacles(application: Application) -> list[StrOrPromise]:
    """Whatever in the application's lists the register would refuse."""
    brokers, contacts = list(application.brokers.all()), list(application.contacts.all())
    category, admitted = _standing(application)
    named: list[tuple[object, Refusal]] = []
    named += [(r, f) for r in brokers for f in _broker_faults(application, r, category, admitted)]
    named += [(r, f) for r in brokers for f in _repeated(r, brokers)]
    named += [(r, f) for r in contacts for f in _contact_faults(application, r, brokers, contacts)]
    vacancies: list[Refusal] = []
    if not application.is_for_membership:
        others = _others(application, brokers)
        named += _lapsing_exemptions(others, category, admitted)
        vacancies += _vacancies(brokers, others, admitted)
    return [
        *(phrase("%(name)s: %(fault)s", name=name, fault=fault) for name, fault in named),
        *(phrase("%(fault)s", fault=fault) for fault in vacancies),
    ]


@transaction.atomic
def take_over(application: Application, *, start: datetime | None = None, actor: Actor) -> None:
    """Enter the people of a granted application, and invite those who have no login."""
    company, venue = lock(application.company), application.venue
    for broker in application.brokers.all():
        terms = _terms(broker)
        entry = _enlist(company, broker, terms, actor)
        certificates.enter_paper(
            entry.person, broker.certificate_number, [venue], broker.exam_passed_on, actor=actor
        )
        # Wzór 3 has no column for the level, so a broker keeps the one that they have.
        if present := entry.authorisations.not_ended().filter(venue=venue).last():
            terms = replace(terms, level=present.level)
        entries.authorise(entry, venue, terms, start=start, actor=actor)
    for contact in application.contacts.all():
        entries.appoint(_enlist(company, contact, None, actor), venue, Duty.CONTACT, actor=actor)


@transaction.atomic
def follow_standing(company: Company, venue: str, *, actor: Actor) -> None:
    """Once the membership has ended, so have its people's duties on that venue."""
    if Membership.objects.not_ended().filter(company=company, venue=venue).exists():
        return
    lock(company)
    with translation.override("pl"):
        reason = str(_("The membership ended."))
    for entry in Engagement.objects.not_ended().filter(company=company):
        for place, duty in entries.duties(entry):
            if place == venue:
                entries.end(entry, venue, duty, reason=reason, actor=actor)
        entries.settle(entry, actor=actor)


def _enlist(
    company: Company, row: ListedBroker | ListedContact, terms: Terms | None, actor: Actor
) -> Engagement:
    entry = entries.enlist(company, _particulars(row), terms, actor=actor)
    phones = {"phone": row.phone or entry.phone, "mobile": row.mobile or entry.mobile}
    entries.describe(entry, position=row.position, actor=actor, **phones)
    return entry


def _particulars(row: ListedBroker | ListedContact) -> Particulars:
    return Particulars(row.full_name, row.email, row.position, row.phone, row.mobile)


def _terms(row: ListedBroker) -> Terms:
    return Terms(
        certificate_number=row.certificate_number,
        accounts=row.accounts,
        is_supervising=row.is_supervising,
        employment=row.employment,
        knf_licence_number=row.knf_licence_number,
        licence_exemption=row.licence_exemption,
    )


def _standing(application: Application) -> tuple[str, set[str]]:
    """The member's category, and the accounts on which it will trade."""
    accounts: set[str] = {account for _market, account in application.scope}
    if application.is_for_membership:
        return application.category, accounts
    memberships = Membership.objects.not_ended().filter(company=application.company_id)
    membership = memberships.filter(venue=application.venue).last()
    return membership.category if membership else application.category, accounts


def _broker_faults(
    application: Application, row: ListedBroker, category: str, admitted: set[str]
) -> Iterator[Refusal]:
    venue, terms = application.venue, _terms(row)
    has_phone = bool(row.phone or row.mobile)
    yield from conditions.faults(
        terms, venue, category=category, admitted=admitted, has_phone=has_phone
    )
    if row.exam_passed_on > today():
        yield certificates.not_yet()
    try:
        person = conditions.known_person(_particulars(row), terms)
        entry = conditions.entry_at(application.company, person)
    except Refusal as refusal:
        yield refusal
        return
    certificate = conditions.certificate_numbered(row.certificate_number)
    if certificate and certificate.enrolment_id and venue not in certificate.venues:
        yield conditions.wrong_venue(venue)
    if entry and venue in conditions.SEPARATE_CONTACTS and entries.held(entry, venue, Duty.CONTACT):
        yield conditions.both_duties(venue)


def _repeated(row: ListedBroker, rows: list[ListedBroker]) -> Iterator[Refusal]:
    def marks(broker: ListedBroker) -> set[tuple[str, str]]:
        names = ("email", "certificate_number", "knf_licence_number")
        return {
            (name, text) for name in names if (text := conditions.number(getattr(broker, name)))
        }

    seen = Counter(mark for other in rows for mark in marks(other))
    if any(seen[mark] > 1 for mark in marks(row)):
        message = _("Another broker on the list has the same address, certificate or licence.")
        yield Refusal("repeated_person", message)


def _contact_faults(
    application: Application,
    row: ListedContact,
    brokers: list[ListedBroker],
    contacts: list[ListedContact],
) -> Iterator[Refusal]:
    venue, address = application.venue, row.email.lower()
    try:
        entry = conditions.entry_at(application.company, conditions.known_person(_particulars(row)))
    except Refusal as refusal:
        yield refusal
        return
    sharing = [p for p in [*brokers, *contacts] if p.email.lower() == address]
    if not all(conditions.same_name(other.full_name, row.full_name) for other in sharing):
        yield Refusal("shared_address", _("Each person needs an e-mail address of their own."))
    elif venue in conditions.SEPARATE_CONTACTS and (
        any(other in brokers for other in sharing)
        or (entry and entries.held(entry, venue, Duty.BROKER))
    ):
        yield conditions.both_duties(venue)


def _others(application: Application, brokers: list[ListedBroker]) -> list[Authorisation]:
    """The venue's present brokers whom the application leaves as they are."""
    listed = {row.email.lower() for row in brokers}
    present = Authorisation.objects.not_ended().select_related("engagement__user")
    present = present.filter(engagement__company=application.company_id, venue=application.venue)
    return [each for each in present if each.engagement.email.lower() not in listed]


def _lapsing_exemptions(
    others: list[Authorisation], category: str, admitted: set[str]
) -> Iterator[tuple[Engagement, Refusal]]:
    for other in others:
        exemption = other.licence_exemption
        if exemption and not conditions.exemption_applies(exemption, category, admitted):
            message = _("In the new scope this broker needs a KNF licence.")
            yield other.engagement, Refusal("wrong_exemption", message, rule="SZO §8.3")


def _vacancies(
    brokers: list[ListedBroker], others: list[Authorisation], admitted: set[str]
) -> Iterator[Refusal]:
    staying = [each for each in others if each.engagement.user.is_active]
    everyone: list[ListedBroker | Authorisation] = [*brokers, *staying]
    if not everyone:
        return  # The application itself asks for the list.
    if not any(each.is_supervising for each in everyone):
        message = _("Name at least one supervising broker.")
        yield Refusal("no_supervisor", message, rule=conditions.SUPERVISOR)
    served = {account for each in everyone for account in each.accounts}
    for account in sorted(admitted - served):
        message = _("Name a broker who will trade on: %(account)s.")
        yield Refusal("no_broker", phrase(message, account=Account(account)))
