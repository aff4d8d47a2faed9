import gc
import signal
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.venues import Market
from trading.matcher.service import MatchingService
from trading.matcher.worker import BATCH_SIZE


class Command(BaseCommand):
    help = "Run the matching service. A second one is a standby."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--market", action="append", choices=Market.values, help="repeatable; by default, all"
        )
        parser.add_argument(
            "--batch-size", type=int, default=BATCH_SIZE, help="the most commands in a transaction"
        )

    def handle(self, *args: Any, market: list[str] | None, batch_size: int, **options: Any) -> None:
        if batch_size < 1:
            raise CommandError("--batch-size must be at least 1.")
        service = MatchingService(market or Market.values, batch_size)
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: service.stop())
        gc.freeze()  # or every full collection walks all of Django in the middle of a batch
        service.run()
