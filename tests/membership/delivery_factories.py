from datetime import timedelta

from core.calendar import today
from core.venues import Market
from membership.models import DeliveryCode


def give_code(company, code, market=Market.RTPE, *, lender="", first_day=None, **fields):
    """A usable USE unit or ZUP code as a bare fact, since yesterday."""
    first_day = first_day or today() - timedelta(days=1)
    return DeliveryCode.objects.create(
        company=company,
        market=market,
        code=code,
        lender=lender,
        state=DeliveryCode.State.ACCEPTED,
        wanted_from=first_day,
        first_day=first_day,
        resolution=company.memberships.first().resolution,
        **fields,
    )
