from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Venue

FUTURES, ALLOWANCES, OTF = Venue.RIF_FUTURES, Venue.RIF_ALLOWANCES, Venue.OTF


def basis(venue: str, futures: str, allowances: str, otf: str) -> str:
    """The paragraph of the venue's own rulebook."""
    cited = {FUTURES: f"RIF 2015 §{futures}", ALLOWANCES: f"RIF 2021 §{allowances}"}
    return cited.get(Venue(venue), f"OTF §{otf}")


MEMBERSHIP_DECISION_DAYS = Parameter(
    "membership.membership_decision_days",
    _("Days to decide a complete application for membership"),
    int,
    {venue: Rule(30, basis(venue, "25.7", "28.7", "16.6")) for venue in Venue},
    maximum=365,
)

ADMISSION_DECISION_DAYS = Parameter(
    "membership.admission_decision_days",
    _("Days to decide a complete application for admission"),
    int,
    {venue: Rule(30, basis(venue, "32.5", "35.5", "28.5")) for venue in Venue},
    maximum=365,
)

MEMBERSHIP_APPEAL_DAYS = Parameter(
    "membership.membership_appeal_days",
    _("Days to appeal against a refusal of membership"),
    int,
    {
        FUTURES: Rule(30, "RIF 2015 §29.1"),
        ALLOWANCES: Rule(30, "RIF 2021 §32.1"),
        OTF: Rule(20, "OTF §20.1"),
    },
    maximum=365,
)

ADMISSION_APPEAL_DAYS = Parameter(
    "membership.admission_appeal_days",
    _("Days to appeal against a refusal of admission"),
    int,
    {
        FUTURES: Rule(30, "RIF 2015 §37.1"),
        ALLOWANCES: Rule(30, "RIF 2021 §41.1"),
        OTF: Rule(20, "OTF §33.1"),
    },
    maximum=365,
)

MEMBERSHIP_BAR_MONTHS = Parameter(
    "membership.membership_bar_months",
    _("Months before a new application after a refusal of membership"),
    int,
    {FUTURES: Rule(3, "RIF 2015 §29.2"), ALLOWANCES: Rule(3, "RIF 2021 §32.2")},
    maximum=120,
)

ADMISSION_BAR_MONTHS = Parameter(
    "membership.admission_bar_months",
    _("Months before a new application after a refusal of admission"),
    int,
    {FUTURES: Rule(3, "RIF 2015 §37.2"), ALLOWANCES: Rule(3, "RIF 2021 §41.2")},
    maximum=120,
)

MINIMUM_EQUITY = Parameter(
    "membership.minimum_equity",
    _("Least equity of a member that is no investment firm or bank (PLN)"),
    Decimal,
    {OTF: Rule(Decimal("400000.00"), "OTF §15.1d")},
)
