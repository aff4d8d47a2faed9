from oversight.admin import mifid, reports

__all__ = ["mifid", "reports"]
