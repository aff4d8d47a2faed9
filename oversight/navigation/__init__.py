from oversight.navigation import decisions, mifid, reports

__all__ = ["decisions", "mifid", "reports"]
