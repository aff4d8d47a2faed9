from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.venues import Market
from core.verifying import Difference, one_snapshot, registered_checks, showing_progress
from trading.verification import verify_market


class Command(BaseCommand):
    help = "Replay the journal, and check the hash chains, the stored files and the invoices."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--market",
            action="append",
            choices=Market.values,
            help="repeatable; by default, all markets and every other check",
        )

    def handle(self, *args: Any, market: list[str] | None, **options: Any) -> None:
        checks: list[Callable[[], str]] = [
            partial(self._replay, code) for code in market or Market.values
        ]
        if not market:
            checks += registered_checks()
        differences = []
        for number, check in enumerate(checks, 1):
            try:
                with one_snapshot(), showing_progress(self._show_progress):
                    found = check()
            except Difference as difference:
                differences.append(str(difference))
                found = self.style.ERROR(f"DIFFERS: {difference}")
            self.stdout.write(f"[{number}/{len(checks)}] {found}")
            self.stdout.flush()
        if differences:
            raise CommandError("\n".join(differences))

    def _show_progress(self, line: str) -> None:
        self.stderr.write(line, style_func=str)

    def _replay(self, market: str) -> str:
        tally = verify_market(market)
        counts = f"{tally.commands} commands, {tally.orders} orders, {tally.trades} trades"
        return f"{market}: {counts} verified"
