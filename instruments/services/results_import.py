"""Published results of past sessions, loaded as the series' price history."""

import hashlib
from datetime import date
from typing import Any

from django.db import connection, transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import audit
from core.actors import Actor, require
from core.calendar import today
from core.errors import Refusal
from core.roles import Role
from core.tables import Row, Source, Table, read_bytes, read_table
from core.tables.imports import Importer, Report
from core.text import phrase
from core.venues import Market
from core.workflow import lock
from instruments import selectors
from instruments.codes import parse_code
from instruments.models import DailyResult, Instrument, SettlementMethod
from instruments.services.prices import settlement_price_changed
from instruments.services.results_columns import COLUMNS

IMPORTERS = frozenset({Role.CHAIR, Role.OFFICER, Role.BOARD})

PRICES = ["settlement_price", "open_price", "close_price", "low_price", "high_price"]
FIGURES = [*PRICES, "volume", "value", "trade_count", "open_interest"]
SOURCES = {"volume": ["quantity", "contracts"], "trade_count": ["trades"]}

Key = tuple[str, date]


@transaction.atomic
def import_results(source: Source, *, actor: Actor) -> Report:
    """Add the series and results that are new, and correct imported results that differ.

    A series that the import creates is historic: only a listing calendar makes it tradable.
    """
    require(actor, *IMPORTERS)
    content = read_bytes(source)
    table = read_table(content, COLUMNS)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('instruments.import_results'))")

    series = _series_of(table)
    rows = _distinct_rows(table, series)
    table.raise_if_rejected()
    new_series = [each for each in {s.code: s for s in series.values()}.values() if not each.pk]
    Instrument.objects.bulk_create(new_series)
    added, corrected = _compare(table, rows, series)
    table.raise_if_rejected()
    DailyResult.objects.bulk_create(added, batch_size=2000)
    DailyResult.objects.bulk_create(
        corrected,
        batch_size=2000,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=[*FIGURES, "settlement_method"],
    )
    _pass_on_new_prices([*added, *corrected], actor)

    days = {day for _code, day in rows}
    facts = {
        "rows": len(table),
        "days": len(days),
        "first_day": min(days),
        "last_day": max(days),
        "instruments": len({code for code, _day in rows}),
        "instruments_added": len(new_series),
        "results_added": len(added),
        "results_corrected": len(corrected),
        "results_unchanged": len(rows) - len(added) - len(corrected),
    }
    read = _(
        "Rows read: %(rows)s. Trading days: %(days)s, from %(first_day)s to %(last_day)s. "
        "Instruments: %(instruments)s."
    )
    loaded = _(
        "New instruments: %(instruments_added)s. New results: %(results_added)s. "
        "Corrected: %(results_corrected)s. Unchanged: %(results_unchanged)s."
    )
    if added or corrected:
        digest = hashlib.sha256(content).hexdigest()
        audit.record(
            "results.import", _("Imported results"), actor=actor, sha256=digest, file=facts
        )
    return Report([phrase(read, **facts), phrase(loaded, **facts)], facts, table.notes)


def _series_of(table: Table) -> dict[str, Instrument]:
    """The series for each spelling in the file. Those not known yet are unsaved."""
    contracts, faults = {}, {}
    for text in {row["instrument"] for row in table}:
        try:
            contracts[text] = parse_code(text)
        except Refusal as refusal:
            faults[text] = str(refusal)
    for row in table:
        if row["instrument"] in faults:
            table.reject(row, "instrument", faults[row["instrument"]])
    codes = {contract.code: contract for contract in contracts.values()}
    known = Instrument.objects.in_bulk(codes, field_name="code")
    exceptions = selectors.peak_day_exceptions()
    for code in sorted(codes.keys() - known.keys()):
        size = codes[code].size_with(exceptions)
        known[code] = Instrument.from_contract(codes[code], contract_size=size)
    return {text: known[contract.code] for text, contract in contracts.items()}


def _distinct_rows(
    table: Table, series: dict[str, Instrument]
) -> dict[Key, tuple[Row, dict[str, Any]]]:
    rows: dict[Key, tuple[Row, dict[str, Any]]] = {}
    latest = today()
    for row in table:
        if not (instrument := series.get(row["instrument"])):
            continue
        if row["date"] > latest:
            table.reject(row, "date", gettext("The day has not come yet."))
        if row["low_price"] and row["high_price"] and row["low_price"] > row["high_price"]:
            table.reject(row, "low_price", gettext("The lowest price is above the highest."))
        figures = _figures(table, row, instrument)
        earlier, same = rows.setdefault((instrument.code, row["date"]), (row, figures))
        if same != figures:
            message = gettext("Row %(row)s gives other figures for the same series and day.")
            table.reject(row, "", message % {"row": earlier.number})
    return rows


def _figures(table: Table, row: Row, instrument: Instrument) -> dict[str, Any]:
    traded = _in_contracts(table, row, "quantity", instrument)
    if None not in (traded, row["contracts"]) and traded != row["contracts"]:
        message = gettext("The volume is not the number of contracts times their size, %(size)s.")
        table.reject(row, "quantity", message % {"size": instrument.contract_size})
    figures = {name: row[name] for name in PRICES} | {
        "volume": row["contracts"] or traded or 0,
        "value": row["value"],
        "trade_count": row["trades"],
        "open_interest": _in_contracts(table, row, "open_interest", instrument),
    }
    # A column that the file lacks says nothing of what is stored.
    return {
        name: figure
        for name, figure in figures.items()
        if any((row.sheet, column) in table.headings for column in SOURCES.get(name, [name]))
    }


def _in_contracts(table: Table, row: Row, column: str, instrument: Instrument) -> int | None:
    """Published tables count MWh where the exchange counts contracts."""
    if row[column] is None:
        return None
    contracts, rest = divmod(row[column], instrument.contract_size)
    if rest:
        message = gettext("%(quantity)s is not a whole number of contracts of %(size)s %(unit)s.")
        details = {
            "quantity": row[column],
            "size": instrument.contract_size,
            "unit": instrument.unit,
        }
        table.reject(row, column, message % details)
        return None
    return contracts


def _compare(
    table: Table, rows: dict[Key, tuple[Row, dict[str, Any]]], series: dict[str, Instrument]
) -> tuple[list[DailyResult], list[DailyResult]]:
    instruments = {instrument.pk: instrument for instrument in series.values()}
    for pk in sorted(instruments):
        if instruments[pk].state != Instrument.State.HISTORIC:
            lock(instruments[pk])  # a closing session may be writing its result
    days = [day for _code, day in rows]
    found = DailyResult.objects.filter(
        instrument__in=instruments, day__range=(min(days), max(days))
    )
    stored = {(result.instrument_id, result.day): result for result in found}

    added: list[DailyResult] = []
    corrected: list[DailyResult] = []
    for row, figures in rows.values():
        instrument = series[row["instrument"]]
        old = stored.get((instrument.pk, row["date"]))
        if old and all(getattr(old, name) == figure for name, figure in figures.items()):
            continue
        if old and (old.source == DailyResult.Source.SESSION or old.override_id):
            message = gettext("The exchange has its own result for this day, and it differs.")
            table.reject(row, "", message)
            continue
        result = DailyResult(
            instrument=instrument,
            day=row["date"],
            source=DailyResult.Source.IMPORT,
            settlement_method=SettlementMethod.PUBLISHED if row["settlement_price"] else "",
            **({name: getattr(old, name) for name in FIGURES} if old else {}) | figures,
        )
        if old:
            result.pk = old.pk
        (corrected if old else added).append(result)
    return added, corrected


def _pass_on_new_prices(results: list[DailyResult], actor: Actor) -> None:
    priced = sorted((each for each in results if each.settlement_price), key=lambda each: each.day)
    newest = {result.instrument_id: result for result in priced}
    for result in priced:
        series = result.instrument
        # Each of an allowance's prices is also a value of TGEeua.
        matters = result is newest[series.pk] or series.market == Market.EUA
        if matters and series.state in Instrument.LIVE:
            settlement_price_changed(result, actor=actor)


RESULTS = Importer(
    _("Import results"),
    _(
        "Published results of past sessions, one row for each series and day. Volume and open "
        "interest are in MWh. A series that is not known yet is added as historic."
    ),
    IMPORTERS,
    import_results,
    COLUMNS,
)
