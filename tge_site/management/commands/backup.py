from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.actors import Process
from tge_site.backups import BackupError
from tge_site.backups.taking import back_up

KEYS = (
    "It holds no keys. Keep TGE_PERSONAL_DATA_KEY (or the data folder's personal_data_key), the "
    "seal and the settings somewhere else: without that key, personal data cannot be read."
)


class Command(BaseCommand):
    help = "Copy the database and the files, as of one moment, into a new folder."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="must not exist yet")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        try:
            made = back_up(folder.absolute(), actor=Process("manage.py backup"))
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"{folder} holds the database and {made.files} files of {made.taken_at}.")
        self.stdout.write(KEYS)
        if damaged := made.damaged_files:
            raise CommandError(
                f"Stored files are missing or damaged ({len(damaged)}, such as {damaged[0]}). "
                "manifest.json lists them: copy them back from an earlier backup."
            )
