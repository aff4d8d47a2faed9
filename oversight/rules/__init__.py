from oversight.rules import mifid, surveillance

__all__ = ["mifid", "surveillance"]
