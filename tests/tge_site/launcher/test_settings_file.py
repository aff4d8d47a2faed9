import os
import stat

import pytest

from tge_site.launcher import services
from tge_site.launcher.console import LaunchError
from tge_site.launcher.environment import read_settings, use_folder
from tge_site.launcher.initial import initialise


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", {})


def test_init_writes_private_keys_once_and_turns_the_demo_off(folder):
    in_use = folder.personal_data_key()

    initialise(folder, "tge")

    written = read_settings(folder)
    assert stat.S_IMODE(folder.settings.stat().st_mode) == 0o600
    assert (written["TGE_DEMO"], written["TGE_PERSONAL_DATA_KEY"]) == ("0", in_use)
    assert len(written["TGE_SECRET_KEY"]) >= 50
    with pytest.raises(LaunchError, match="holds the keys"):
        initialise(folder, "tge")
    assert read_settings(folder) == written


def test_init_refuses_a_demos_folder(folder):
    (folder.path / "demo-logins.json").touch()

    with pytest.raises(LaunchError, match="holds a demo"):
        initialise(folder, "tge")


def test_the_environment_overrides_the_file_and_empty_values_are_unset(folder):
    lines = ["# note", 'TGE_A="Giełda #1 S.A."', "TGE_B = a=b", "TGE_C=file", "TGE_D=", "TGE_E=e"]
    folder.settings.write_text("\r\n".join(lines), encoding="utf-8-sig")
    os.environ |= {"TGE_C": "shell", "TGE_E": ""}

    use_folder(folder)

    found = [os.environ.get(f"TGE_{letter}") for letter in "ABCDE"]
    assert found == ["Giełda #1 S.A.", "a=b", "shell", None, "e"]


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"TGE_A=1\nTGE_B 2\n", "Line 2 of"), ("TGE_A=Łódź".encode("cp1250"), "as UTF-8")],
)
def test_an_unreadable_settings_file_is_refused(folder, content, message):
    folder.settings.write_bytes(content)

    with pytest.raises(LaunchError, match=message):
        use_folder(folder)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([], "Name the service"), (["mail"], "Name the service"), (["web"], "DATABASE_URL and REDIS")],
)
def test_a_service_needs_its_name_and_shared_servers(folder, arguments, message):
    with pytest.raises(LaunchError, match=message):
        services.become(folder, arguments, 8000)
