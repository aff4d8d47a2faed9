from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from core.actors import Process
from core.errors import Refusal
from fees import months
from fees.services import billing

ACTOR = Process("manage.py bill")


class Command(BaseCommand):
    help = "Preview a month's invoices and, with --approve, issue them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("month", metavar="YYYY-MM", type=months.parse)
        parser.add_argument("--approve", action="store_true", help="issue the invoices")

    @translation.override("en")
    def handle(self, *args: Any, month: date, approve: bool, **options: Any) -> None:
        try:
            run = billing.prepare_run(month=month, actor=ACTOR)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        items = list(run.items.select_related("company"))
        if not approve:
            for item in items:
                self.stdout.write(f"{item}: net {item.net}, VAT {item.vat}, gross {item.gross}")
            self.stdout.write("Nothing is issued until the run is approved.")
            return
        billing.approve_run(run, actor=ACTOR)
        while done := billing.issue_next(actor=ACTOR):
            place = f"{items.index(done) + 1}/{len(items)}"
            self.stdout.write(f"{place} {done}: {done.invoice or done.problem}")
        if failed := run.items.filter(invoice=None).count():
            raise CommandError(f"Invoices not issued: {failed}.")
