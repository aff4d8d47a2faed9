"""A file's data as tables for a spreadsheet. Headings are fixed names, the same in any language."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from core.tables.writer import csv_chunks
from oversight.evidence.archive import Member
from oversight.selectors import timelines
from oversight.selectors.files import File
from oversight.selectors.rule_versions import RuleVersions

_COLUMNS = {
    "decisions": """number adopted_at effective_at body kind venue company__name title legal_basis
        drafted_by__username adopted_by__username""",
    "documents": "created_at kind title company__name filename size sha256",
    "orders": """entered_at instrument__code company__name placed_by__username side price volume
        validity trigger trigger_price account client_code decision_code execution_code algorithm
        state reason open_volume filled_volume""",
    "events": "at order_id command_id step reason state price open_volume priority trade_id",
    "trades": """number concluded_at instrument__code price volume value phase buyer__name
        seller__name buy_order_id sell_order_id state cancelled_at""",
    "invoices": "number issued_on company__name corrects__number net vat gross",
}
_TIMELINE = ["at", "source", "id", *timelines.Told._fields, "rules_version"]
_RULES = ["version", "since", "until", "parameter", "scope", "value", "basis"]


def sheets(file: File) -> Iterator[Member]:
    for name, columns in _COLUMNS.items():
        if (records := getattr(file, name)).exists():
            yield _sheet(name, records, ["id", *columns.split()])
    story = (
        [item.place.at, item.source, item.place.id, *item.told, item.rules_version]
        for item in timelines.items(file, without_trading=file.is_period)
    )
    yield Member("data/timeline.csv", csv_chunks(_TIMELINE, story))
    rules = (
        [each.number, each.since, each.until, rule.parameter, rule.scope, rule.value, rule.basis]
        for each in RuleVersions().all
        for rule in each.rules()
    )
    yield Member("data/rules.csv", csv_chunks(_RULES, rules))


def _sheet(name: str, records: QuerySet[Any], columns: list[str]) -> Member:
    headings = [column.partition("__")[0] for column in columns]
    rows = records.order_by("id").values_list(*columns).iterator()
    return Member(f"data/{name}.csv", csv_chunks(headings, rows))
