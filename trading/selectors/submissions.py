from django.db.models import QuerySet

from core.models import User
from trading.models import EventReport, TermRequest
from trading.selectors.orders import OVERSEERS


def term_requests(user: User) -> QuerySet[TermRequest]:
    found = TermRequest.objects.select_related("company", "instrument")
    return found if user.role in OVERSEERS else found.filter(company=user.company_id)


def event_reports() -> QuerySet[EventReport]:
    """They are public."""
    return EventReport.objects.select_related("company")
