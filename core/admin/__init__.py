from core.admin import logins, records, resolutions, rulebook

__all__ = ["logins", "records", "resolutions", "rulebook"]
