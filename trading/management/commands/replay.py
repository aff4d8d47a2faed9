import json
from dataclasses import replace
from typing import Any

from django.core.management.base import CommandParser

from trading.engine.words import Draw
from trading.management.order_files import OrderFileCommand, percentage
from trading.replay import Replay, as_json, as_text


class Command(OrderFileCommand):
    help = "Run an order file through the matching engine. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--static", type=percentage, metavar="PCT", help="instead of the rulebook's band")
        add("--dynamic", type=percentage, metavar="PCT", help="instead of the rulebook's band")
        add("--draw", choices=list(map(str, Draw)), default="low", help="for a tied single price")
        add("--market-maker", action="append", default=[], metavar="MEMBER", help="repeatable")
        add("--json", action="store_true", help="print JSON instead of tables")

    def handle(self, *args: Any, **options: Any) -> None:
        contract, terms, table = self.read(options)
        if options["static"] is not None:
            terms = replace(terms, static_bp=options["static"])
        if options["dynamic"] is not None:
            terms = replace(terms, dynamic_bp=options["dynamic"])
        replay = Replay(
            contract.code,
            terms,
            options["reference"],
            Draw(options["draw"]),
            options["market_maker"],
        )
        replay.run(table)
        for note in table.notes:
            self.stderr.write(note)
        self.stdout.write(json.dumps(as_json(replay)) if options["json"] else as_text(replay))
