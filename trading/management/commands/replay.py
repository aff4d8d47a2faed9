import json
from argparse import ArgumentTypeError
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.errors import Refusal
from core.tables import Number
from core.tables.cells import Evidence
from core.tables.errors import CellError
from instruments.codes import parse_code
from trading.engine.words import Draw
from trading.replay import Replay, as_json, as_text, read_order_file
from trading.replay.order_file import PRICE
from trading.terms import terms_for
from trading.units import hundredths


def _in_hundredths(kind: Number, text: str) -> int:
    try:
        value: Decimal = kind.parse(text, Evidence())
    except CellError as error:
        raise ArgumentTypeError(str(error)) from error
    return hundredths(value)


def price(text: str) -> int:
    return _in_hundredths(PRICE, text)


def percentage(text: str) -> int:
    return _in_hundredths(Number(places=2, minimum=0, maximum=100), text.removesuffix("%"))


class Command(BaseCommand):
    help = "Run an order file through the matching engine. Needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", help="the orders, as CSV or XLSX")
        add("--instrument", required=True, metavar="CODE", help="it picks the rulebook")
        add("--reference", required=True, type=price, metavar="PRICE", help="such as 400.00")
        add("--static", type=percentage, metavar="PCT", help="instead of the rulebook's band")
        add("--dynamic", type=percentage, metavar="PCT", help="instead of the rulebook's band")
        add("--draw", choices=list(map(str, Draw)), default="low", help="for a tied single price")
        add("--market-maker", action="append", default=[], metavar="MEMBER", help="repeatable")
        add("--json", action="store_true", help="print JSON instead of tables")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            contract = parse_code(options["instrument"])
            table = read_order_file(options["file"])
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        terms = terms_for(
            contract.market,
            contract.period_kind,
            contract.contract_size,
            lambda parameter: parameter.founding(contract.market),
        )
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
