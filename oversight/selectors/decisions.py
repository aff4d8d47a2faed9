from functools import reduce
from operator import or_

from django.db.models import Q, QuerySet

from core import citations, selectors
from core.models import Company, Resolution

# A decision on cancelling trades is published, so it names no company itself. Its case does.
_COMPANIES = ["company", "cancellation_case__company", "cancellation_case__parties__company"]
SEARCH_FIELDS = ["number", "title", "legal_basis", "reasons", "provisions"]
SEARCH_FIELDS += [f"{company}__name" for company in _COMPANIES]


def adopted(visitor: selectors.Visitor) -> QuerySet[Resolution]:
    found = selectors.resolutions(visitor).filter(state=Resolution.State.ADOPTED)
    return found.order_by("-adopted_at", "-id")


def concerning(decisions: QuerySet[Resolution], company: Company) -> QuerySet[Resolution]:
    anywhere = reduce(or_, (Q(**{path: company}) for path in _COMPANIES))
    return decisions.filter(pk__in=Resolution.objects.filter(anywhere).values("pk"))


def citing(decisions: QuerySet[Resolution], paragraph: str) -> QuerySet[Resolution]:
    bases = Resolution.objects.order_by().values_list("legal_basis", flat=True).distinct()
    return decisions.filter(legal_basis__in=[b for b in bases if citations.cites(b, paragraph)])
