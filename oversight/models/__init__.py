from oversight.models.reports import Report, ReportedCancellation, ReportingPeriod

__all__ = ["Report", "ReportedCancellation", "ReportingPeriod"]
