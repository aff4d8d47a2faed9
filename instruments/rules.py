from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Venue

CALENDAR_NOTICE_DAYS = Parameter(
    "instruments.calendar_notice_days",
    _("Notice of a listing calendar or its change, in days"),
    int,
    {
        Venue.RIF_FUTURES: Rule(14, "RIF 2015 §6"),
        Venue.RIF_ALLOWANCES: Rule(14, "RIF 2021 §8"),
        Venue.OTF: Rule(14, "OTF §10"),
    },
    maximum=365,
)

IDLE_MONTHS = Parameter(
    "instruments.idle_months",
    _("Months with no trade after which a series may be removed"),
    int,
    {
        Venue.RIF_FUTURES: Rule(3, "RIF 2015 §5.4b"),
        Venue.RIF_ALLOWANCES: Rule(3, "RIF 2021 §5.2b"),
        Venue.OTF: Rule(3, "OTF §9.4"),
    },
    maximum=120,
)

REGULATOR_SUSPENSION_MONTHS = Parameter(
    "instruments.regulator_suspension_months",
    _("Longest suspension of an instrument at KNF's demand, in months"),
    int,
    {Venue.RIF_FUTURES: Rule(1, "RIF 2015 §5.2")},
    maximum=120,
)

START_HOLD_DAYS = Parameter(
    "instruments.start_hold_days",
    _("Longest hold on the start of trading, in days"),
    int,
    {
        Venue.RIF_FUTURES: Rule(10, "RIF 2015 §4.4"),
        Venue.RIF_ALLOWANCES: Rule(10, "RIF 2021 §4.4"),
        Venue.OTF: Rule(10, "OTF §8.3"),
    },
    maximum=365,
)
