"""Many rows in one statement, for the few places where model instances cost too much.

A row is a dict by column name, and every row has the same columns. Postgres reads them all from
one JSON document, so nothing is converted field by field. Defaults and `save()` play no part.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

import orjson
from django.db import connection, models
from django.utils.functional import Promise

from core import prepared

Rows = Sequence[Mapping[str, Any]]
# In one statement: PostgreSQL needs some kilobytes of memory for each.
MOST_ROWS = 5000


def insert(model: type[models.Model], rows: Rows, *, replace_on: str = "") -> None:
    """Insert in the order given. `replace_on` names a unique column whose twins are updated."""
    for part in _parts(rows):
        names = tuple(part[0])
        ending = _on_conflict((replace_on,), names, "EXCLUDED.{0}") if replace_on else ""
        prepared.run(_insertion(model, names) + ending, [_document(part)])


def add_up(model: type[models.Model], rows: Rows, *, key: tuple[str, ...]) -> None:
    """Add each row's other columns to the stored row with its unique key, or else insert it."""
    if rows:
        names = tuple(rows[0])
        ending = _on_conflict(key, names, "stored.{0} + EXCLUDED.{0}")
        prepared.run(_insertion(model, names) + ending, [_document(rows)])


def insert_for_ids(model: type[models.Model], rows: Rows) -> list[int]:
    """Insert at least one row, and return the new ids in the order given."""
    sql = _insertion(model, tuple(rows[0])) + " RETURNING id"
    return sorted(value for (value,) in prepared.run(sql, [_document(rows)]))


def update(model: type[models.Model], rows: Rows) -> None:
    """Each row has the primary key of the one that it changes."""
    for part in _parts(rows):
        values = [_document(part), [row[model._meta.pk.attname] for row in part]]
        is_small = len(part) <= prepared.FEW_ROWS
        prepared.run(_change(model, tuple(part[0]), is_small), values, keep_plan=is_small)


def next_ids(model: type[models.Model], count: int) -> list[int]:
    """Reserve ids, for rows that others must refer to before they are inserted."""
    if not count:
        return []
    sql = "SELECT nextval(pg_get_serial_sequence($1, 'id')) FROM generate_series(1, $2::integer)"
    return [value for (value,) in prepared.run(sql, [model._meta.db_table, count])]


def _parts(rows: Rows) -> list[Rows]:
    return [rows[start : start + MOST_ROWS] for start in range(0, len(rows), MOST_ROWS)]


@cache
def _insertion(model: type[models.Model], names: tuple[str, ...]) -> str:
    table, columns = _quote(model._meta.db_table), ", ".join(map(_quote, names))
    return f"INSERT INTO {table} AS stored ({columns}) SELECT {columns} FROM {_source(table)}"


@cache
def _on_conflict(key: tuple[str, ...], names: tuple[str, ...], new_value: str) -> str:
    others = [_quote(name) for name in names if name not in key]
    changes = ", ".join(f"{name} = {new_value.format(name)}" for name in others)
    return f" ON CONFLICT ({', '.join(map(_quote, key))}) DO UPDATE SET {changes}"


@cache
def _change(model: type[models.Model], names: tuple[str, ...], is_small: bool) -> str:
    table, key = _quote(model._meta.db_table), model._meta.pk
    pk, kind = _quote(key.attname), key.rel_db_type(connection)
    changes = ", ".join(f"{name} = given.{name}" for name in map(_quote, names) if name != pk)
    # The list of keys keeps the planner on the index, since it cannot see into the document.
    # A short list's length is hidden from it, or it would want a new plan for each.
    keys = f"(SELECT $2::{kind}[])" if is_small else "$2"
    return (
        f"UPDATE {table} SET {changes} FROM {_source(table)} AS given "
        f"WHERE {table}.{pk} = given.{pk} AND {table}.{pk} = ANY({keys}::{kind}[])"
    )


def _quote(name: str) -> str:
    return connection.ops.quote_name(name)


def _source(table: str) -> str:
    return f"jsonb_populate_recordset(NULL::{table}, $1::jsonb)"


def _document(rows: Rows) -> str:
    return orjson.dumps(rows, _as_text, orjson.OPT_NON_STR_KEYS).decode()


def _as_text(value: Any) -> str:
    """A decimal keeps every digit."""
    if isinstance(value, Decimal | Promise):
        return str(value)
    raise TypeError(f"{type(value)} has no place in a row.")
