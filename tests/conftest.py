from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of real files that lies beside the project on some machines."""
    if not SHARED.is_dir():
        pytest.skip("the real files in ../shared are not on this machine")
    return SHARED
