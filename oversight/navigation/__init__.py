from oversight.navigation import auditing, decisions, mifid, reports, surveillance

__all__ = ["auditing", "decisions", "mifid", "reports", "surveillance"]
