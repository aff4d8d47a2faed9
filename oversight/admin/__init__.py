from oversight.admin import mifid, reports, surveillance

__all__ = ["mifid", "reports", "surveillance"]
