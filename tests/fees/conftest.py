import pytest

from tests.fees.ksef_stand_in import TOKEN, StandIn


@pytest.fixture
def ksef(settings, monkeypatch):
    """Sending is on, and goes to a stand-in on loopback."""
    monkeypatch.setenv("no_proxy", "*")
    with StandIn() as stand_in:
        settings.KSEF_URL = settings.KSEF_QR_URL = stand_in.url
        settings.KSEF_TOKEN = TOKEN
        yield stand_in
