from typing import Any

from django.core.management import BaseCommand, CommandError

from tge_site import production


class Command(BaseCommand):
    help = "Say whatever would keep the services from starting outside the demo, or is unfinished."

    def handle(self, *args: Any, **options: Any) -> None:
        if faults := production.faults():
            raise CommandError("\n".join(["The installation is not ready:", *faults]))
        self.stdout.write("The installation is ready to serve.")
        for line in production.advice():
            self.stdout.write(f"Note: {line}")
