import re

from django.db.models import Q

from cancellations.models import Case
from core.models import Company, User

MASK = "[…]"


def masked(case: Case, text: str) -> str:
    """Staff's words without the names and codes of the members in a case, save the applicant.

    An inflected or misspelt name would slip through, so in a request's case such text goes to the
    applicant alone.
    """
    if not text:
        return text
    involved = Q(pk__in=case.trades.values("buyer")) | Q(pk__in=case.trades.values("seller"))
    others = Company.objects.filter(involved).exclude(pk=case.company_id or 0)
    names = {name for row in others.values_list("name", "short_name", "code") for name in row}
    names |= set(User.objects.filter(company__in=others).values_list("full_name", flat=True))
    longest_first = sorted(filter(None, names), key=len, reverse=True)
    if not longest_first:
        return text
    anyone = "|".join(r"\s+".join(map(re.escape, name.split())) for name in longest_first)
    return re.sub(rf"(?<!\w)(?:{anyone})(?!\w)", MASK, text, flags=re.IGNORECASE)
