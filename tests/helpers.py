"""What the tests of every app share."""

import io
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connections
from django.test import Client
from pypdf import PdfReader
from rest_framework.test import APIClient

from core.actors import Process
from core.calendar import WARSAW
from core.errors import Refusal
from core.models import Company, User
from core.roles import Role
from core.services import documents, logins
from core.ui.navigation import tasks_of

SYSTEM = Process("test")
_serial = itertools.count(1)


def warsaw(text):
    """A Warsaw time, in UTC: time-machine would otherwise change the process's time zone."""
    return datetime.fromisoformat(text).replace(tzinfo=WARSAW).astimezone(UTC)


START = warsaw("2027-01-12 12:00")  # A Tuesday, with every venue open.


def make_company(name=None, **fields):
    number = next(_serial)
    defaults = {
        "code": f"T{number:04}",
        "street": "ul. Próbna 1",
        "postal_code": "00-001",
        "city": "Warszawa",
        "email": f"biuro{number}@firma.example",
    }
    return Company.objects.create(name=name or f"Spółka Testowa {number} S.A.", **defaults | fields)


def make_user(role=Role.MEMBER, company=None, **fields):
    number = next(_serial)
    if role == Role.MEMBER:
        company = company or make_company()
    defaults = {
        "username": f"{role}{number}",
        "full_name": f"Osoba Testowa {number}",
        "email": f"{role}{number}@firma.example",
        "is_representative": role == Role.MEMBER,
        "email_confirmed_at": START,
    }
    return User.objects.create(role=role, company=company, **defaults | fields)


def browser(user=None):
    client = Client()
    if user:
        client.force_login(user)
    return client


def api(user=None):
    client = APIClient()
    if user:
        _, secret = logins.create_token(name="tests", actor=user)
        client.credentials(HTTP_AUTHORIZATION=f"Token {secret}")
    return client


def scan(name="skan.pdf", content=b"%PDF-1.7 a scan"):
    return SimpleUploadedFile(name, content)


def pdf_text(source):
    """The text of a document or of a PDF's bytes, with its white space made single spaces."""
    content = source if isinstance(source, bytes) else documents.content_of(source)
    return " ".join(
        " ".join(p.extract_text() for p in PdfReader(io.BytesIO(content)).pages).split()
    )


@contextmanager
def refused(code):
    with pytest.raises(Refusal) as caught:
        yield caught
    assert caught.value.code == code


def at_once(*actions):
    """Run the actions together, each on its own connection. A refusal is returned as a result."""
    barrier = threading.Barrier(len(actions))

    def run(action):
        try:
            connections["default"].ensure_connection()
            barrier.wait(30)
            return action()
        except Refusal as refusal:
            return refusal
        finally:
            connections.close_all()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))


def task_labels(user):
    """What the user's landing page asks of them, as one text."""
    return " | ".join(str(task.label) for task in tasks_of(user))
