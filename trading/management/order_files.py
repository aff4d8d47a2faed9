"""What the commands that run an order file have in common."""

from argparse import ArgumentTypeError
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.errors import Refusal
from core.tables import Number, Table
from core.tables.cells import Evidence
from core.tables.errors import CellError
from instruments.codes import Contract, parse_code
from trading.engine.terms import Terms
from trading.replay import read_order_file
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


class OrderFileCommand(BaseCommand):
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", help="the orders, as CSV or XLSX")
        add("--instrument", required=True, metavar="CODE", help="it picks the rulebook")
        add("--reference", required=True, type=price, metavar="PRICE", help="such as 400.00")

    def read(self, options: dict[str, Any]) -> tuple[Contract, Terms, Table]:
        """The terms are the rulebook's founding ones, which need no database."""
        try:
            contract = parse_code(options["instrument"])
            table = read_order_file(options["file"])
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        market = contract.market
        terms = terms_for(
            market, contract.period_kind, contract.contract_size, lambda each: each.founding(market)
        )
        return contract, terms, table
