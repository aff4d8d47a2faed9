from django.db.models import QuerySet

from core import citations, selectors
from core.models import Resolution

SEARCH_FIELDS = ["number", "title", "legal_basis", "reasons", "provisions", "company__name"]


def adopted(visitor: selectors.Visitor) -> QuerySet[Resolution]:
    found = selectors.resolutions(visitor).filter(state=Resolution.State.ADOPTED)
    return found.order_by("-adopted_at", "-id")


def citing(decisions: QuerySet[Resolution], paragraph: str) -> QuerySet[Resolution]:
    bases = Resolution.objects.order_by().values_list("legal_basis", flat=True).distinct()
    return decisions.filter(legal_basis__in=[b for b in bases if citations.cites(b, paragraph)])
