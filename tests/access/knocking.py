"""Finds who is let through a door, with no records in the database.

A role is checked before any record is read. So a visitor who is not turned away before the first
query has been let in. A route's POST gets stand-ins for its record and body, to reach the check in
its service.
"""

from contextlib import contextmanager
from copy import copy
from functools import cache
from unittest.mock import patch

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.db.models.sql.compiler import SQLCompiler
from django.test import RequestFactory
from django.urls import resolve

from core.api.base import Routes
from core.errors import Forbidden
from core.models import Company, User
from core.roles import Role

PUBLIC = "public"
_LOGIN_REQUIRED = LoginRequiredMiddleware(lambda request: None)


class StandIn:
    """Any record or value. It belongs to whoever asks, so that only the role can be at fault."""

    is_true = True

    def __bool__(self):
        return self.is_true

    def __getattr__(self, name):
        if name.startswith("_") or name == "resolve_expression":
            raise AttributeError(name)
        return self

    def __call__(self, *args, **kwargs):
        return self

    def __eq__(self, other):
        return True

    def __hash__(self):
        return 1

    def __iter__(self):
        return iter(())


class Queried(Exception):
    pass


def _stop_at_a_query(*args, **kwargs):
    raise Queried


@cache
def _stand_in_body(body):
    return {field.source: StandIn() for field in body().fields.values() if not field.read_only}


@contextmanager
def no_records():
    with (
        patch.object(Routes, "get_object", lambda routes: StandIn()),
        patch.object(Routes, "read", lambda routes, body: dict(_stand_in_body(body))),
        patch.object(transaction.Atomic, "__enter__", lambda block: None),
        patch.object(transaction.Atomic, "__exit__", lambda block, *error: None),
        patch.object(SQLCompiler, "execute_sql", _stop_at_a_query),  # before it is compiled
        connection.execute_wrapper(_stop_at_a_query),
    ):
        yield


@cache
def _visitor(name):
    if name == PUBLIC:
        return AnonymousUser()
    company = Company(pk=1) if name == Role.MEMBER else None
    return User(pk=1, role=name, company=company, is_representative=bool(company))


def let_in(door):
    request = RequestFactory().generic(door.method or "GET", door.url())
    request.resolver_match, request.session = resolve(request.path), {}
    request._dont_enforce_csrf_checks = True
    found = set()
    # Who may act can depend on a flag of the record, such as that the clearing house made it.
    for StandIn.is_true in [True] if door.method in ("", "GET") else [True, False]:
        others = {PUBLIC, *Role.values} - found
        found |= {name for name in others if _lets_in(copy(request), _visitor(name))}
    return found


def _lets_in(request, user):
    request.user, match = user, request.resolver_match
    if _LOGIN_REQUIRED.process_view(request, match.func, match.args, match.kwargs):
        return False
    try:
        reply = match.func(request, *match.args, **match.kwargs)
    except (PermissionDenied, Forbidden):
        return False
    except Exception:  # At a query, or over a stand-in: either way it was not turned away.
        return True
    if reply.status_code == 405 and request.method == "GET":
        request.method = "POST"
        return _lets_in(request, user)
    return reply.status_code not in (401, 403)
