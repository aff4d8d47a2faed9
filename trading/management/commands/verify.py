from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.venues import Market
from trading.verification import Difference, Tally, one_snapshot, registered_checks, verify_market


class Command(BaseCommand):
    help = "Replay the journal, and check that it gives the very trades and books that are stored."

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
        differences = []
        for check in checks if market else [*checks, *registered_checks()]:
            try:
                with one_snapshot():
                    self.stdout.write(check())
            except Difference as difference:
                differences.append(str(difference))
        if differences:
            raise CommandError("\n".join(differences))

    def _replay(self, market: str) -> str:
        def show_progress(tally: Tally) -> None:
            self.stderr.write(f"{market}: {tally.commands} commands so far")

        tally = verify_market(market, show_progress)
        return f"{market}: {tally.commands} commands, {tally.trades} trades verified"
