"""Many rows in one statement, for the few places where model instances cost too much.

A row is a dict by column name, and every row has the same columns. Postgres reads them all from
one JSON document, so nothing is converted field by field. Defaults and `save()` play no part.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django.db import connection, models

Rows = Sequence[Mapping[str, Any]]


def insert(model: type[models.Model], rows: Rows, *, replace_on: str = "") -> None:
    """Insert in the order given. `replace_on` names a unique column whose twins are updated."""
    if not rows:
        return
    sql = _insertion(model, rows)
    if replace_on:
        changes = ", ".join(f"{name} = EXCLUDED.{name}" for name in _columns(rows))
        sql += f" ON CONFLICT ({connection.ops.quote_name(replace_on)}) DO UPDATE SET {changes}"
    with connection.cursor() as cursor:
        cursor.execute(sql, [_document(rows)])


def insert_for_ids(model: type[models.Model], rows: Rows) -> list[int]:
    """Insert at least one row, and return the new ids in the order given."""
    with connection.cursor() as cursor:
        cursor.execute(f"{_insertion(model, rows)} RETURNING id", [_document(rows)])
        return sorted(value for (value,) in cursor.fetchall())


def update(model: type[models.Model], rows: Rows) -> None:
    """Each row has the primary key of the one that it changes."""
    if not rows:
        return
    table, key = _table(model), model._meta.pk
    pk, kind = connection.ops.quote_name(key.attname), key.rel_db_type(connection)
    changes = ", ".join(f"{name} = given.{name}" for name in _columns(rows) if name != pk)
    # The list of keys keeps the planner on the index, since it cannot see into the document.
    sql = (
        f"UPDATE {table} SET {changes} FROM {_source(table)} AS given "
        f"WHERE {table}.{pk} = given.{pk} AND {table}.{pk} = ANY(%s::{kind}[])"
    )
    with connection.cursor() as cursor:
        cursor.execute(sql, [_document(rows), [row[key.attname] for row in rows]])


def next_ids(model: type[models.Model], count: int) -> list[int]:
    """Reserve ids, for rows that others must refer to before they are inserted."""
    if not count:
        return []
    sql = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
    with connection.cursor() as cursor:
        cursor.execute(sql, [model._meta.db_table, count])
        return [value for (value,) in cursor.fetchall()]


def _insertion(model: type[models.Model], rows: Rows) -> str:
    table, columns = _table(model), ", ".join(_columns(rows))
    return f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {_source(table)}"


def _table(model: type[models.Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _columns(rows: Rows) -> list[str]:
    return list(map(connection.ops.quote_name, rows[0]))


def _source(table: str) -> str:
    return f"jsonb_populate_recordset(NULL::{table}, %s::jsonb)"


def _document(rows: Rows) -> str:
    # Decimals, dates and times become their text, with every digit.
    return json.dumps(rows, default=str, separators=(",", ":"))
