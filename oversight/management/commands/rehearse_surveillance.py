import json
from argparse import ArgumentTypeError
from collections import Counter
from typing import Any

from django.core.management.base import CommandParser

from core.errors import Refusal
from core.services.rulebook import read_value
from oversight.detectors import examine, ratio_breaches
from oversight.detectors.records import Finding, Limits, Pattern, Ratios, Tape
from oversight.detectors.rehearsal import Recording
from oversight.rules.surveillance import THRESHOLDS
from trading import rules
from trading.management.order_files import OrderFileCommand
from trading.models.ratios import ratio
from trading.replay import Replay


def threshold(text: str) -> tuple[str, Any]:
    name, _equals, value = text.partition("=")
    if name not in THRESHOLDS:
        raise ArgumentTypeError(f"the thresholds are: {', '.join(THRESHOLDS)}")
    try:
        return name, read_value(THRESHOLDS[name], value)
    except Refusal as refusal:
        raise ArgumentTypeError(f"{name}: {refusal}") from refusal


class Command(OrderFileCommand):
    help = "Count the surveillance alerts that an order file would raise. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--set", type=threshold, action="append", default=[], metavar="THRESHOLD=VALUE")
        add("--json", action="store_true", help="print each alert as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        contract, terms, table = self.read(options)
        market = contract.market
        replay, recording = Replay(contract.code, terms, options["reference"]), Recording()
        replay.run(table, recording.note)
        founding = {name: each.founding(market) for name, each in THRESHOLDS.items()}
        limits = Limits(**founding | dict(options["set"]))
        findings = _findings(recording, market, options["reference"], limits)
        if options["json"]:
            names = {number: name for name, number in replay.member_ids.items()}
            self.stdout.write(json.dumps([_as_json(each, names) for each in findings], default=str))
            return
        counts = Counter(finding.pattern for finding in findings)
        for pattern in Pattern:
            self.stdout.write(f"{pattern:<15}{counts[pattern]:>5}")
        self.stdout.write(f"Alerts: {len(findings)}. Trades: {len(recording.deals)}.")


def _findings(recording: Recording, market: str, reference: int, limits: Limits) -> list[Finding]:
    """The session closes with the file's last order."""
    if not recording.steps:
        return []
    closed_at = recording.steps[-1].at
    by_number, by_volume = (
        rule.founding(market) if rule.applies_to(market) else None
        for rule in (rules.MAX_RATIO_BY_NUMBER, rules.MAX_RATIO_BY_VOLUME)
    )
    days = [
        Ratios(
            member,
            closed_at,
            ratio(count["orders"], count["executed_orders"]),
            ratio(count["order_volume"], count["traded_volume"]),
            by_number,
            by_volume,
        )
        for member, count in recording.order_counts().items()
    ]
    tape = Tape(recording.deals, recording.steps, closed_at, reference)
    return [*examine(tape, limits), *ratio_breaches(days, limits)]


def _as_json(finding: Finding, names: dict[int, str]) -> dict[str, Any]:
    return {
        "pattern": finding.pattern,
        "members": [names[member] for member in finding.members],
        "trades": len(finding.deals),
        "pulled_orders": len(finding.pulls),
        "figures": dict(finding.figures),
    }
