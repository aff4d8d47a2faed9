"""What the apps above ask of the register. Each answer takes one query."""

from datetime import datetime

from django.db.models import BigIntegerField, DateTimeField, QuerySet, TextField
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from brokers.models import Access, Authorisation, Contact
from core.compiled import Compiled
from core.errors import Forbidden
from core.models import Company, User
from core.text import phrase
from core.venues import Venue
from membership.models import Account

ONLY_BROKERS_TRADE = {
    Venue.RIF_FUTURES: "SZO §8.1",
    Venue.RIF_ALLOWANCES: "RIF 2021 §38.1",
    Venue.OTF: "OTF §31",
}
_AUTHORITY = Compiled(
    lambda user, venue, now: (
        _of_open_logins(now).filter(engagement__user=user, venue=venue).order_by()[:1]
    ),
    user=BigIntegerField(),
    venue=TextField(),
    now=DateTimeField(),
)


def trading_authority(user: User, venue: str, *, account: str | None = None) -> Authorisation:
    """The authorisation under which the user trades on the venue now, or a refusal.

    Whether their company may trade is a separate question: see `membership.selectors.may_trade`.
    """
    venue = Venue(venue)
    found = _AUTHORITY.records(user=user.pk, venue=venue.value, now=timezone.now())
    if not found:
        message = phrase(_("You are not an authorised broker on: %(venue)s."), venue=venue)
        raise Forbidden("not_a_broker", message, rule=ONLY_BROKERS_TRADE[venue])
    if account and account not in found[0].accounts:
        message = phrase(_("Your authorisation does not cover: %(what)s."), what=Account(account))
        rule = "OTF §35.4" if venue == Venue.OTF else ONLY_BROKERS_TRADE[venue]
        raise Forbidden("wrong_account", message, rule=rule)
    return found[0]


def is_supervising_broker(user: User, company: Company | int, venue: str | None = None) -> bool:
    """With no `venue`, any one will do."""
    return supervisions(company, venue).filter(engagement__user=user).exists()


def supervising_brokers(company: Company | int, venue: str | None = None) -> QuerySet[User]:
    return User.objects.filter(pk__in=supervisions(company, venue).values("engagement__user"))


def contact_persons(
    company: Company | int, venue: str | None = None, *, at: datetime | None = None
) -> QuerySet[User]:
    found = Contact.objects.in_force(at).filter(engagement__company=company)
    if venue:
        found = found.filter(venue=venue)
    return User.objects.filter(pk__in=found.values("engagement__user"), is_active=True)


def has_access(user: User, *kinds: Access.Kind, venue: str | None = None) -> bool:
    found = Access.objects.in_force().filter(
        engagement__user=user, engagement__user__is_active=True, kind__in=kinds
    )
    return (found.filter(venue=venue) if venue else found).exists()


def supervisions(company: Company | int, venue: str | None = None) -> QuerySet[Authorisation]:
    found = _of_open_logins().filter(engagement__company=company, is_supervising=True)
    return found.filter(venue=venue) if venue else found


def _of_open_logins(at: datetime | None = None) -> QuerySet[Authorisation]:
    return Authorisation.objects.in_force(at).filter(engagement__user__is_active=True)
