from core.admin import appeals, logins, records, resolutions, rulebook

__all__ = ["appeals", "logins", "records", "resolutions", "rulebook"]
