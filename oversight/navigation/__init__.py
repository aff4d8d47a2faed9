from oversight.navigation import auditing, decisions, mifid, reports

__all__ = ["auditing", "decisions", "mifid", "reports"]
