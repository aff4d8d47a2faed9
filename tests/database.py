"""Emptying the database after a test that commits."""

import pgtrigger
from django.contrib.auth.models import Permission
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction

FILLED_BY_MIGRATE = {ContentType._meta.db_table, Permission._meta.db_table}


def empty():
    """In place of `flush`, which makes new files for every table and index, empty or not."""
    tables = set(connection.introspection.django_table_names(only_existing=True))
    deletions = (f'DELETE FROM "{table}"' for table in sorted(tables - FILLED_BY_MIGRATE))
    # Foreign keys are checked at the commit, so the order does not matter.
    with pgtrigger.ignore(), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("; ".join(deletions))
