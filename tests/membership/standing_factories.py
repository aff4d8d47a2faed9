"""One-line fines and suspensions, made through the services."""

from datetime import timedelta
from decimal import Decimal

from core.calendar import today
from core.roles import Role
from core.services import resolutions
from membership.models import Ground, Judge
from membership.services import court, measures, suspensions
from tests.helpers import make_user

INSTANT = timedelta(microseconds=1)


def adopt(case):
    """Have the Board adopt the draft that waits on a case. Returns the case as it then stands."""
    resolutions.adopt(resolutions.draft_about(case), actor=make_user(Role.BOARD))
    case.refresh_from_db()
    return case


def serve(case):
    resolutions.record_delivery(case.resolution, actor=make_user(Role.OFFICER))
    case.refresh_from_db()
    return case


def membership_on(company, venue=None):
    return company.memberships.filter(**{"venue": venue} if venue else {}).earliest("id")


def make_fine(company, amount="10000.00", venue=None):
    """A fine that has just been adopted and delivered, so it is open to appeal for seven days."""
    proposed = measures.propose_fine(
        membership_on(company, venue),
        amount=Decimal(amount),
        reasons="Naruszenie zasad obrotu.",
        actor=make_user(Role.OFFICER),
    )
    return serve(adopt(proposed))


def suspend(company, venue=None, **terms):
    """An urgent suspension of the whole venue for ten days, unless the terms say otherwise."""
    usual = {
        "ground": Ground.THREAT,
        "reasons": "Zagrożenie bezpieczeństwa obrotu.",
        "last_day": today() + timedelta(days=10),
    }
    return suspensions.suspend_at_once(
        membership_on(company, venue), actor=make_user(Role.BOARD), **usual | terms
    )


def elect(count):
    council, elected = make_user(Role.COUNCIL), Judge.objects.count()
    return [
        court.elect(full_name=f"Sędzia {elected + number}", office="judge", actor=council)
        for number in range(count)
    ]
