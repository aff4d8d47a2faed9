from oversight.models.chains import ChainHead, ChainLink
from oversight.models.reports import Report, ReportedCancellation, ReportingPeriod

__all__ = ["ChainHead", "ChainLink", "Report", "ReportedCancellation", "ReportingPeriod"]
