"""One-line people in the register, as bare facts: no invitation, notice or audit entry."""

from datetime import timedelta

from django.utils import timezone

from brokers.models import Access, Authorisation, Certificate, Contact, Engagement, Level, Person
from core.venues import Venue
from membership.models import Account, Employment
from tests.helpers import make_user
from tests.membership.factories import make_member


def make_engagement(company=None, *, user=None, since=None, **fields):
    if user and (entry := user.engagements.not_ended().first()):
        return entry
    user = user or make_user(
        company=company or make_member(), **{"is_representative": False} | fields
    )
    return Engagement.objects.create(
        person=Person.objects.create(full_name=user.full_name, email=user.email),
        company=user.company,
        user=user,
        full_name=user.full_name,
        position="Specjalista",
        email=user.email,
        phone="+48 22 000 00 00",
        effective_from=since or timezone.now() - timedelta(days=1),
    )


def make_broker(
    company=None,
    *venues,
    user=None,
    since=None,
    supervising=False,
    level=Level.TRADE_MANAGER,
    accounts=(Account.OWN,),
    **fields,
):
    """The login of a broker on the venues (all three by default), since yesterday."""
    entry = make_engagement(company, user=user, since=since, **fields)
    since = since or entry.effective_from
    certificate, _ = Certificate.objects.get_or_create(
        number=f"T/{entry.person_id}",
        defaults={"person": entry.person, "venues": Venue.values, "passed_on": since.date()},
    )
    accesses = Access.objects.bulk_create(
        Access(engagement=entry, venue=venue, kind=Access.Kind.BROKER, effective_from=since)
        for venue in venues or Venue
    )
    Authorisation.objects.bulk_create(
        Authorisation(
            engagement=entry,
            access=access,
            venue=access.venue,
            level=level,
            is_supervising=supervising,
            on_own_account=Account.OWN in accounts,
            on_client_account=Account.CLIENT in accounts,
            employment=Employment.EMPLOYEE,
            licence_exemption="own_account" if access.venue != Venue.OTF else "",
            certificate=certificate,
            effective_from=since,
        )
        for access in accesses
    )
    return entry.user


def make_supervisor(company=None, *venues, **options):
    return make_broker(company, *venues, supervising=True, **options)


def make_contact(company=None, *venues, **options):
    entry = make_engagement(company, **options)
    Contact.objects.bulk_create(
        Contact(engagement=entry, venue=venue, effective_from=entry.effective_from)
        for venue in venues or Venue
    )
    return entry.user


def make_access(company, kind, venue=Venue.OTF, *, since=None, until=None, **options):
    """The access record itself."""
    entry = make_engagement(company, since=since, **options)
    return Access.objects.create(
        engagement=entry,
        venue=venue,
        kind=kind,
        effective_from=since or entry.effective_from,
        effective_until=until,
    )
