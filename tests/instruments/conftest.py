import pytest

from tests.instruments.factories import listed_instrument


@pytest.fixture
def future(db, clock):
    return listed_instrument("F_TGe24_M-03-27", "400.00")


@pytest.fixture
def heard():
    """`heard(signal)` gives a list, which collects the code of each series that it is sent for."""
    connected = []

    def listen(signal):
        codes = []

        def receiver(instrument, **kwargs):
            codes.append(instrument.code)

        signal.connect(receiver)
        connected.append((signal, receiver))
        return codes

    yield listen
    for signal, receiver in connected:
        signal.disconnect(receiver)
