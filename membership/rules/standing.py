"""The numbers and paragraphs of suspension, revocation, discipline and the Exchange Court."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from django.utils.translation import gettext_lazy as _

from core.rules import Parameter, Rule
from core.venues import Venue

T = TypeVar("T")


@dataclass(frozen=True)
class Paragraph:
    """One provision, as each of the three rulebooks numbers it."""

    futures: str
    allowances: str
    otf: str

    def cite(self, venue: str, point: str = "") -> str:
        place = dict(zip(Venue, (self.futures, self.allowances, self.otf), strict=True))[
            Venue(venue)
        ]
        # Section VIII of RIF 2021 is cited whole: its paragraphs bear no numbers.
        return f"{place}.{point}" if point and "§" in place else place

    def rules(self, point: str, value: T) -> Mapping[Venue, Rule[T]]:
        return {venue: Rule(value, self.cite(venue, point)) for venue in Venue}


INSPECTION = Paragraph("RIF 2015 §42", "RIF 2021 §48", "OTF §43")
SUSPENSION = Paragraph("RIF 2015 §44", "RIF 2021 §50", "OTF §46")
CLEARING_REQUEST = Paragraph("RIF 2015 §45", "RIF 2021 §51", "OTF §47")
REVOCATION = Paragraph("RIF 2015 §46", "RIF 2021 §52", "OTF §48")
RESIGNATION = Paragraph("RIF 2015 §47", "RIF 2021 §53", "OTF §49")
DISCIPLINE = Paragraph("RIF 2015 §55", "RIF 2021 VIII", "OTF §98")
BENCH = Paragraph("RIF 2015 §54.4", "RIF 2021 VIII", "OTF §97.5")
COURT = "RIF 2015 §54.3"

REMEDY_DAYS = Parameter(
    "standing.remedy_days", _("Shortest time to remedy, in days"), int, SUSPENSION.rules("3", 14)
)
SUSPENSION_MONTHS = Parameter(
    "standing.suspension_months",
    _("Longest suspension of a member, in months"),
    int,
    {**SUSPENSION.rules("1", 3), Venue.OTF: Rule(6, "OTF §46.1")},
    maximum=120,
)
SUSPENSION_APPEAL_DAYS = Parameter(
    "standing.suspension_appeal_days",
    _("Days to appeal against a suspension"),
    int,
    SUSPENSION.rules("8", 3),
    maximum=365,
)
SUSPENSION_REVIEW_DAYS = Parameter(
    "standing.suspension_review_days",
    _("Days to decide an appeal against a suspension"),
    int,
    SUSPENSION.rules("10", 14),
    maximum=365,
)
REVOCATION_APPEAL_DAYS = Parameter(
    "standing.revocation_appeal_days",
    _("Days to appeal against a revocation"),
    int,
    REVOCATION.rules("4", 14),
    maximum=365,
)
REVOCATION_REVIEW_MONTHS = Parameter(
    "standing.revocation_review_months",
    _("Months to decide an appeal against a revocation"),
    int,
    REVOCATION.rules("4", 2),
    maximum=120,
)
HIGHEST_FINE = Parameter(
    "standing.highest_fine",
    _("Highest fine, in PLN"),
    Decimal,
    DISCIPLINE.rules("2b", Decimal("100000.00")),
)
FINE_APPEAL_DAYS = Parameter(
    "standing.fine_appeal_days",
    _("Days to appeal against a fine"),
    int,
    DISCIPLINE.rules("4", 7),
    maximum=365,
)
FEWEST_JUDGES = Parameter(
    "court.fewest_judges", _("Fewest judges of the Exchange Court"), int, {None: Rule(6, COURT)}
)
MOST_JUDGES = Parameter(
    "court.most_judges", _("Most judges of the Exchange Court"), int, {None: Rule(10, COURT)}
)
JUDGE_TERM_YEARS = Parameter(
    "court.term_years", _("A judge's term, in years"), int, {None: Rule(5, COURT)}, maximum=50
)
