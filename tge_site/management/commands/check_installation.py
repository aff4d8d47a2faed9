from typing import Any

from django.core.management import BaseCommand, CommandError

from tge_site import production


class Command(BaseCommand):
    help = "Say whatever would keep the web server from starting outside the demo."

    def handle(self, *args: Any, **options: Any) -> None:
        if faults := production.faults():
            raise CommandError(" ".join(faults))
        self.stdout.write("The installation is ready to serve.")
