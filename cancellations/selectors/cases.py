"""Cases, scoped to who asks. Pages and routes must still hide the applicant from a party."""

from collections.abc import Iterable
from datetime import datetime

from django.contrib.contenttypes.models import ContentType
from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet, Subquery
from django.utils import timezone

from brokers.selectors import is_supervising_broker
from cancellations.models import Call, Case, CoveredTrade, Filing, Party
from core.models import Resolution, User
from core.roles import Role
from core.selectors import documents
from trading.models import Trade
from trading.selectors.orders import OVERSEERS

READERS = OVERSEERS
READERS_AND_MEMBERS = READERS | {Role.MEMBER}


def cases(user: User) -> QuerySet[Case]:
    """Each has `decision_pdf_id`: the fullest copy of the decision that the user may read."""
    copies = documents(user).filter(
        kind="resolution",
        about_type=ContentType.objects.get_for_model(Resolution),
        about_id=OuterRef("resolution"),
    )
    found = Case.objects.select_related("instrument", "company", "resolution").annotate(
        decision_pdf_id=Subquery(copies.order_by("is_public", "id").values("id")[:1])
    )
    if user.role in READERS:
        return found
    if not user.company_id:
        return found.none()
    told = Party.objects.filter(case=OuterRef("pk"), company=user.company_id)
    return found.filter(Q(company=user.company_id) | Exists(told))


def cases_in_full(user: User) -> QuerySet[Case]:
    """With the trades, parties, filings and calls that the user may see, and no others."""
    covered, parties = CoveredTrade.objects.select_related("trade"), Party.objects.all()
    filings, calls = Filing.objects.select_related("signed_by"), Call.objects.all()
    if user.role not in READERS:
        own = user.company_id
        covered = covered.filter(Q(trade__buyer=own) | Q(trade__seller=own))
        parties, filings = parties.filter(company=own), filings.filter(company=own)
        calls = calls.none()
    return cases(user).prefetch_related(
        Prefetch("covered", covered, "shown_trades"),
        Prefetch("parties", parties, "shown_parties"),
        Prefetch("filings", filings, "shown_filings"),
        Prefetch("calls", calls, "shown_calls"),
    )


def cases_about(trades: Iterable[Trade], user: User) -> QuerySet[Case]:
    covering = CoveredTrade.objects.filter(trade__in=trades)
    return cases(user).filter(pk__in=covering.values("case"))


def is_applicant(case: Case, user: User) -> bool:
    return case.company_id is not None and case.company_id == user.company_id


def may_sign(case: Case, user: User) -> bool:
    """Whether the user signs forms for their own company on the case's venue."""
    return bool(user.company_id and is_supervising_broker(user, user.company_id, case.venue))


def party_of(case: Case, user: User) -> Party | None:
    return case.parties.filter(company=user.company_id).first()


def answers_owed(user: User) -> QuerySet[Party]:
    return Party.objects.filter(
        company=user.company_id,
        case__state=Case.State.ACCEPTED,
        consent=None,
        answer_by__gte=timezone.now(),
    ).select_related("case__instrument")


def next_deadline(case: Case) -> datetime | None:
    """The time limit that is running in the case's present state."""
    running: dict[str, datetime | None] = {
        Case.State.FILED: case.file_by,
        Case.State.RETURNED: case.file_by,
        Case.State.ACCEPTED: case.answer_by,
        Case.State.PROPOSED: case.decide_by,
    }
    return running.get(case.state)
