import json
from datetime import datetime
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.calendar import WARSAW
from core.errors import Refusal
from instruments.codes import parse_code


class Command(BaseCommand):
    help = "Print the delivery period and the contract size of instrument codes, as JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("codes", nargs="+", metavar="CODE", help="such as BASE_M-03-27")

    def handle(self, *args: Any, codes: list[str], **options: Any) -> None:
        try:
            contracts = [parse_code(code) for code in codes]
        except Refusal as refusal:
            raise CommandError(str(refusal)) from refusal
        descriptions = [
            {
                "code": contract.code,
                "delivery_start": _in_warsaw(contract.delivery_start),
                "delivery_end": _in_warsaw(contract.delivery_end),
                "contract_size": contract.contract_size,
            }
            for contract in contracts
        ]
        self.stdout.write(json.dumps(descriptions, indent=2))


def _in_warsaw(moment: datetime | None) -> str | None:
    return moment.astimezone(WARSAW).isoformat() if moment else None
