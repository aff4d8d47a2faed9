"""Who could trade for a member on a given day."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise

from django.utils.translation import gettext_lazy as _

from brokers.models import Authorisation
from core.calendar import at_warsaw, today
from core.errors import Forbidden, Refusal
from core.models import Company, User
from core.roles import INSIDERS
from core.venues import Market, Venue
from membership.models import Admission, Membership, Suspension
from membership.selectors import may_trade

FIRST_DAY = date(2000, 1, 1)


@dataclass
class Stint:
    """From `start`, and no longer at `end`, the broker could trade on these markets."""

    authorisation: Authorisation
    markets: list[Market]
    start: datetime
    end: datetime


def subject(user: User, company: Company | None) -> Company:
    """The company that the user asks about: staff name one, and a member has its own."""
    if user.role in INSIDERS:
        if company is None:
            raise Refusal("no_company", _("Choose the company."), field="company")
        return company
    if user.company is None or company not in (None, user.company):
        raise Forbidden
    return user.company


def who_could_trade(user: User, company: Company | None, day: date) -> list[Stint]:
    """The parts of a Warsaw day in which a broker was authorised and the member could trade."""
    company = subject(user, company)
    if not FIRST_DAY <= day <= today():
        message = _("Choose a day from the year 2000 up to today.")
        raise Refusal("day_out_of_range", message, field="day")
    start, end = at_warsaw(day), at_warsaw(day + timedelta(days=1))
    authorisations = list(
        Authorisation.objects.not_ended(start)
        .filter(engagement__company=company, effective_from__lt=end)
        .select_related("engagement__user", "certificate")
        .order_by("engagement__full_name", "engagement", "effective_from", "id")
    )
    admissions = list(Admission.objects.not_ended(start).filter(membership__company=company))
    turns = _turning_points(company, admissions)
    cuts = sorted({start, end, *(turn for turn in turns if turn and start < turn < end)})
    scope = {(each.market, each.account) for each in admissions}
    allowed = {
        cut: {pair for pair in scope if may_trade(company, pair[0], account=pair[1], at=cut)}
        for cut in cuts[:-1]
    }
    stints: list[Stint] = []
    for each in authorisations:
        for since, until in pairwise(cuts):
            markets = [
                market
                for market in Venue(each.venue).markets
                if any((market, account) in allowed[since] for account in each.accounts)
            ]
            stint = Stint(
                each,
                markets,
                max(since, each.effective_from),
                min(until, each.effective_until or until),
            )
            if markets and stint.start < stint.end:
                _add(stints, stint)
    return stints


def _turning_points(company: Company, admissions: list[Admission]) -> list[datetime | None]:
    """Every moment at which the answer of `may_trade` can change."""
    periods: list[Admission | Membership | Suspension] = [
        *admissions,
        *Membership.objects.filter(company=company),
        *Suspension.objects.filter(membership__company=company),
    ]
    return [moment for each in periods for moment in (each.effective_from, each.effective_until)]


def _add(stints: list[Stint], stint: Stint) -> None:
    last = stints[-1] if stints else None
    continued = (stint.authorisation, stint.markets, stint.start)
    if last and (last.authorisation, last.markets, last.end) == continued:
        last.end = stint.end
    else:
        stints.append(stint)
