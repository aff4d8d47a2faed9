from oversight.rules import mifid

__all__ = ["mifid"]
