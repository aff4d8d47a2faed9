from oversight.models.chains import ChainHead, ChainLink
from oversight.models.mifid import Correction, OrderReport, ShortCode
from oversight.models.reports import Report, ReportedCancellation, ReportingPeriod

__all__ = [
    "ChainHead",
    "ChainLink",
    "Correction",
    "OrderReport",
    "Report",
    "ReportedCancellation",
    "ReportingPeriod",
    "ShortCode",
]
