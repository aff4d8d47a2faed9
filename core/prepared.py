"""Statements that PostgreSQL plans once for each connection, and not on every call.

Django pastes parameters into a query's text, so the server plans each query anew. For the small
statements of an order, that takes longer than running them. They cannot run inside
`pgtrigger.ignore`, which puts a second statement before each.
"""

import sys
import threading
import time
from collections.abc import Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from psycopg import Connection, RawCursor

FEW_ROWS = 50
# A plan made while a table was small reads all of it, and PostgreSQL would keep that plan until
# the table is next analysed.
PLAN_SECONDS = 5


class _PlanningAnew(RawCursor[Any]):
    def execute(self, query: Any, params: Any = None, **options: Any) -> Any:
        return super().execute(query, params, prepare=False)


class _Cursors(threading.local):
    """A cursor that repeats its statement keeps its adapters, which halves the cost of a call."""

    def __init__(self) -> None:
        self._kept: dict[str, RawCursor[Any]] = {}
        self._planned_at = time.monotonic()

    def of(self, sql: str, link: Connection[Any]) -> RawCursor[Any]:
        cursor = self._kept.get(sql)
        if cursor is None or cursor.connection is not link:
            cursor = self._kept[sql] = RawCursor(link)
        return cursor

    def renew_old_plans(self, link: Connection[Any]) -> None:
        if time.monotonic() - self._planned_at > PLAN_SECONDS:
            self._planned_at = time.monotonic()
            link.execute("DISCARD PLANS")


_cursors = _Cursors()


def run(sql: str, values: Sequence[Any], *, keep_plan: bool = True) -> list[Any]:
    """Run one of a fixed set of statements, with parameters `$1`, `$2`…, and return any rows.

    A kept plan is made for `FEW_ROWS`, so a join of many more does better without it.
    """
    database = connections[DEFAULT_DB_ALIAS]
    database.close_if_health_check_failed()
    database.ensure_connection()
    link = database.connection
    sql = sys.intern(sql)  # psycopg knows a repeated statement by its identity
    # psycopg does not tell Django's query log what a prepared statement says.
    is_logged = database.queries_logged
    cursor = _cursors.of(sql, link) if keep_plan and not is_logged else _PlanningAnew(link)
    # Through Django's wrapper, so that its errors and its checks on transactions apply.
    wrap: Any = database.make_debug_cursor if is_logged else database.make_cursor
    wrap(cursor).execute(sql, values)
    with database.wrap_database_errors:
        _cursors.renew_old_plans(link)
        return [] if cursor.rownumber is None else cursor.fetchall()
