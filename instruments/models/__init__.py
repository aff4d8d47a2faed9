from instruments.models.indices import FixingDay, Index, IndexValue
from instruments.models.instrument import Instrument, Suspension
from instruments.models.listing import ListingCalendar, PeakDayException, Standard
from instruments.models.prices import AnnouncedPrice, DailyResult, SettlementMethod

__all__ = [
    "AnnouncedPrice",
    "DailyResult",
    "FixingDay",
    "Index",
    "IndexValue",
    "Instrument",
    "ListingCalendar",
    "PeakDayException",
    "SettlementMethod",
    "Standard",
    "Suspension",
]
