import pytest

from tge_site.launcher.folder import DataFolder


@pytest.fixture
def folder(tmp_path):
    folder = DataFolder(tmp_path.resolve() / "data")
    folder.create()
    return folder
