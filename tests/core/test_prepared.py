import pytest
from django.db import DataError, connection, transaction
from django.db.transaction import TransactionManagementError

from core import prepared
from core.models import FeedEvent

pytestmark = pytest.mark.usefixtures("db")


def times_prepared(sql):
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_prepared_statements WHERE statement = %s", [sql])
        return cursor.fetchone()[0]


@pytest.mark.parametrize(("keep_plan", "kept"), [(True, 1), (False, 0)])
def test_a_repeated_statement_is_prepared_once_and_its_values_stay_values(keep_plan, kept):
    sql = f"SELECT $1::text, {keep_plan}"
    for text in ("a", "'; SELECT 1; --", "100% $1 żółć"):
        assert prepared.run(sql, [text], keep_plan=keep_plan) == [(text, keep_plan)]
    assert times_prepared(sql) == kept


def test_a_statement_fails_as_a_query_of_djangos_does():
    with pytest.raises(DataError), transaction.atomic():
        prepared.run("SELECT 1 / $1::integer", [0])
    assert prepared.run("SELECT 1 / $1::integer", [1]) == [(1,)]
    with transaction.atomic():
        transaction.set_rollback(True)
        with pytest.raises(TransactionManagementError):
            prepared.run("SELECT 1 / $1::integer", [1])


def test_a_plan_made_for_an_empty_table_is_not_kept_once_the_table_has_grown(monkeypatch):
    sql = "SELECT id FROM core_feedevent WHERE id = ANY($1::bigint[])"

    def plan():
        with connection.cursor() as cursor:
            cursor.execute("SELECT name FROM pg_prepared_statements WHERE statement = %s", [sql])
            cursor.execute(f"EXPLAIN EXECUTE {cursor.fetchone()[0]}('{{1}}')")
            return str(cursor.fetchall())

    monkeypatch.setattr(prepared, "PLAN_SECONDS", float("inf"))
    with connection.cursor() as cursor:
        cursor.execute("TRUNCATE core_feedevent; SET LOCAL plan_cache_mode = force_generic_plan")
        cursor.execute("SET LOCAL random_page_cost = 20")
    for _ in range(2):
        prepared.run(sql, [[1]])
    FeedEvent.objects.bulk_create(FeedEvent(kind="x", data="x" * 1500) for _ in range(2000))
    assert "Seq Scan" in plan()
    monkeypatch.setattr(prepared, "PLAN_SECONDS", -1)
    prepared.run(sql, [[1]])
    assert "Seq Scan" not in plan()
