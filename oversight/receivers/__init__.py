from oversight.receivers import reports

__all__ = ["reports"]
