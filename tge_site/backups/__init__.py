"""A backup is a folder: a dump of the database, the files that it names, and their checksums."""

BACKED_UP = "backup.create"
RESTORED = "backup.restore"


class BackupError(Exception):
    """Its message names the cause and says what to do."""
