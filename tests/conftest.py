import gc
from pathlib import Path

import pytest
import time_machine
from django.core.management.commands import flush
from django.utils import translation

from core import seal
from core.roles import Role
from tests import database, helpers
from trading.matcher import drain, entries
from trading.services import journal

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_collection_finish():
    # What is imported by now lives to the end, and each full collection would walk all of it.
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


@pytest.fixture(scope="session")
def shared():
    """The folder of real files that lies beside the project on some machines."""
    if not SHARED.is_dir():
        pytest.skip("the real files in ../shared are not on this machine")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def _quick_flush():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", lambda command, **options: database.empty())
        yield


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


@pytest.fixture(autouse=True)
def _matcher_in_process(monkeypatch):
    """A page or a route that waits for the matching service runs its batches instead."""

    def match(seconds):
        drain(*sorted(set(entries.waiting().values_list("market", flat=True))))

    monkeypatch.setattr(journal, "pause", match)


@pytest.fixture
def clock():
    """Time stands still at `helpers.START`; `move_to` and `shift` move it."""
    with time_machine.travel(helpers.START, tick=False) as traveller:
        yield traveller


@pytest.fixture(scope="session")
def seal_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("seal") / "seal.p12"
    seal.make_self_signed(path, "Giełda Testowa S.A.")
    return path


@pytest.fixture
def sealing(settings, seal_file):
    """PDFs are sealed as in a real installation."""
    settings.SEAL_PDFS, settings.SEAL_FILE = True, str(seal_file)


def _login_fixture(role):
    @pytest.fixture(name=role.value)
    def login(db):
        return helpers.make_user(role)

    return login


officer = _login_fixture(Role.OFFICER)
chair = _login_fixture(Role.CHAIR)
board = _login_fixture(Role.BOARD)
council = _login_fixture(Role.COUNCIL)
finance = _login_fixture(Role.FINANCE)
auditor = _login_fixture(Role.AUDITOR)
clearing = _login_fixture(Role.CLEARING)
administrator = _login_fixture(Role.ADMINISTRATOR)
