from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.actors import Process
from tge_site.backups import BackupError
from tge_site.backups.restoring import restore


class Command(BaseCommand):
    help = "Check a backup, and restore its files and its database into an empty database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path)
        parser.add_argument(
            "--without-key",
            action="store_true",
            help="go on although the key to the personal data is missing",
        )

    def handle(self, *args: Any, folder: Path, without_key: bool, **options: Any) -> None:
        try:
            made = restore(folder, without_key=without_key, actor=Process("manage.py restore"))
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"Restored the database and {made.files} files of {made.taken_at}.")
        if made.damaged_files:
            self.stdout.write(f"Files already missing or damaged then: {len(made.damaged_files)}.")
        self.stdout.write("Run the commands migrate and verify before you start the exchange.")
