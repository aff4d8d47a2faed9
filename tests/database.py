"""Emptying the database after a test that commits."""

import pgtrigger
from django.contrib.auth.models import Permission
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction

from trading.models import Command, Order

MANY_ROWS = 1000
FILLED_BY_MIGRATE = {ContentType._meta.db_table, Permission._meta.db_table}


def empty():
    """In place of `flush`, which makes new files for every table and index, empty or not."""
    tables = set(connection.introspection.django_table_names(only_existing=True))
    deletions = [f'DELETE FROM "{table}"' for table in sorted(tables - FILLED_BY_MIGRATE)]
    if Command.objects.count() > MANY_ROWS:  # Each deleted row would have its references checked.
        deletions.insert(0, f"TRUNCATE {Command._meta.db_table}, {Order._meta.db_table} CASCADE")
    # Foreign keys are checked at the commit, so the order does not matter.
    with pgtrigger.ignore(), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("; ".join(deletions))
