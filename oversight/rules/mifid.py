from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Venue

ORDER_REPORT_DAYS: Parameter[int] = Parameter(
    "oversight.order_report_days",
    _("Time to approve an order report (business days)"),
    int,
    {venue: Rule(1, "EUA 2018", sample=True) for venue in Venue},
    maximum=30,
)
