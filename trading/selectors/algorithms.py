"""Algorithms, conformance tests and ratios, scoped to who asks."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from brokers.selectors import is_supervising_broker
from brokers.selectors.authority import supervisions
from core.models import Company, User
from core.roles import Role
from core.venues import Venue
from trading.models import Algorithm, ConformanceTest, OrderRatio
from trading.selectors.orders import OVERSEERS, all_or_own

READERS = OVERSEERS | {Role.MEMBER}


def algorithms(user: User) -> QuerySet[Algorithm]:
    return all_or_own(Algorithm.objects.select_related("company", "supervisor"), user, OVERSEERS)


def conformance_tests(user: User) -> QuerySet[ConformanceTest]:
    return all_or_own(ConformanceTest.objects.select_related("company"), user, OVERSEERS)


def ratios(user: User) -> QuerySet[OrderRatio]:
    return all_or_own(OrderRatio.objects.select_related("company", "instrument"), user, OVERSEERS)


def is_supervised(company: Company | int, venue: str) -> Exists:
    """For a query on algorithms: whether the responsible person still supervises on the venue."""
    return Exists(supervisions(company, venue).filter(engagement__user=OuterRef("supervisor")))


def unsupervised(user: User) -> QuerySet[Algorithm]:
    """The company's algorithms whose responsible person has stopped supervising somewhere."""
    lacking = Q(pk__in=[])
    for venue in Venue:
        supervised = is_supervised(user.company_id or 0, venue)
        lacking |= Q(~supervised, markets__overlap=venue.markets)
    return algorithms(user).filter(lacking, state__in=Algorithm.LIVE)


def keeps_algorithms(user: User) -> bool:
    """A company's representatives and supervising brokers speak for its algorithms and software."""
    if user.company_id is None:
        return False
    return user.is_representative or is_supervising_broker(user, user.company_id)
