import gc
import json
import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core import audit
from core.models import AuditEntry, User
from tge_site import demo
from tge_site.demo.stage import SYSTEM


class Command(BaseCommand):
    help = "Create the demo market in an empty database, once, and write its address and logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--output", type=Path, default=settings.DATA_DIR / "demo.json")
        parser.add_argument("--migrate", action="store_true", help="migrate the database first")

    def handle(self, *args: Any, output: Path, migrate: bool, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("This is a real installation. Only TGE_DEMO=1 allows a demo.")
        gc.set_threshold(50_000)  # The default suits a server, not one long job.
        if migrate:
            call_command("migrate", interactive=False, stdout=self.stdout)
        # The database keeps only hashes, so the secrets live on in a file of their own.
        kept = settings.DATA_DIR / "demo-logins.json"
        if not AuditEntry.objects.filter(action="demo.create").exists():
            self._create(kept)
        if not kept.exists():
            raise CommandError(
                f"The database holds a demo, but its logins are not in {kept}. "
                "Point TGE_DATA at the folder that it was made with, or use an empty database."
            )
        _write_privately(output, {"url": settings.SITE_URL, **json.loads(kept.read_text())})

    @transaction.atomic
    def _create(self, kept: Path) -> None:
        if User.objects.exists():
            raise CommandError("The database already has logins. The demo needs an empty one.")
        gc.freeze()  # Spares each collection a walk through all of Django.
        made = demo.create()
        if not (made.quiet and "supervisor_d" in made.logins):
            raise CommandError(f"The demo has no market without {', '.join(made.left_out)}.")
        audit.record("demo.create", _("Created the demo market"), actor=SYSTEM)
        _write_privately(kept, {"logins": made.logins, "quiet": made.quiet})


def _write_privately(path: Path, content: dict[str, Any]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        json.dump(content, file, indent=2)
