from oversight.models.chains import ChainHead, ChainLink
from oversight.models.mifid import Correction, OrderReport, ShortCode
from oversight.models.reports import Report, ReportedCancellation, ReportingPeriod
from oversight.models.surveillance import Alert, SessionScan, SurveillanceCase, SurveillanceNote

__all__ = [
    "Alert",
    "ChainHead",
    "ChainLink",
    "Correction",
    "OrderReport",
    "Report",
    "ReportedCancellation",
    "ReportingPeriod",
    "SessionScan",
    "ShortCode",
    "SurveillanceCase",
    "SurveillanceNote",
]
