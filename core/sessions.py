"""Django's sessions and logins, read with prepared statements: a screen asks every second."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import BigIntegerField, DateTimeField, TextField
from django.utils import timezone

from core.compiled import Compiled
from core.models import User

_SESSION = Compiled(
    lambda key, now: Session.objects.filter(pk=key, expire_date__gt=now).values_list(
        "session_data"
    ),
    key=TextField(),
    now=DateTimeField(),
)
_USER = Compiled(
    lambda pk: User.objects.filter(pk=pk, is_active=True).order_by(), pk=BigIntegerField()
)


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        key = self.session_key or ""
        found = _SESSION.rows(key=key, now=timezone.now()) if key.isalnum() else []
        return self.decode(found[0][0]) if found else super().load()


class Logins(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        return next(iter(_USER.records(pk=user_id)), None)
