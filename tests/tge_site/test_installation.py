import os
import re
import subprocess
import sys
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django.utils.translation import gettext_lazy as _
from hatchling.build import build_wheel

from core import audit
from core.models import AuditEntry, User
from core.roles import Role
from tests.helpers import SYSTEM, browser
from tests.trading.factories import open_instrument
from tge_site import production
from tge_site.paths import PROJECT_ROOT
from tge_site.settings import OPERATOR

KEY = "".join(map(chr, range(65, 125)))


@pytest.fixture
def real(db, settings, seal_file):
    settings.SEAL_FILE = str(seal_file)
    settings.DEMO, settings.SECRET_KEY, settings.UNSET_OPERATOR_DETAILS = False, KEY, []
    return settings


@pytest.mark.parametrize(
    ("name", "value", "remedy"),
    [
        ("SECRET_KEY", "", "TGE_SECRET_KEY"),
        ("SECRET_KEY", "short", "TGE_SECRET_KEY"),
        ("PERSONAL_DATA_KEY", "", "TGE_PERSONAL_DATA_KEY"),
        ("PERSONAL_DATA_KEY", KEY, "other than the secret key"),
        ("DEBUG", True, "TGE_DEBUG"),
        ("SEAL_FILE", "", "Set TGE_SEAL_FILE"),
        ("SEAL_FILE", "no-such-file.p12", "TGE_SEAL_FILE does not open"),
        ("SEAL_PASSWORD", "wrong", "TGE_SEAL_PASSWORD"),
        ("UNSET_OPERATOR_DETAILS", ["TGE_OPERATOR_NIP"], "TGE_OPERATOR_NIP"),
        ("OPERATOR", OPERATOR | {"nip": "1234567890"}, "a valid NIP"),
        ("OPERATOR", OPERATOR | {"iban": "PL15999999990000000000000001"}, "a valid IBAN"),
        ("SITE_URL", "gielda.example", "TGE_URL"),
        ("SITE_URL", "https://gielda.example/portal", "TGE_URL"),
    ],
)
def test_an_unsafe_setting_is_named(real, name, value, remedy):
    assert production.faults() == []

    setattr(real, name, value)

    with pytest.raises(CommandError, match=remedy):
        call_command("check_installation")


@pytest.mark.django_db(transaction=True)
def test_a_real_installation_refuses_to_serve_the_demos_logins(real):
    production.refuse_unsafe_start()

    audit.record("demo.create", _("Created the demo market"), actor=SYSTEM)

    with pytest.raises(SystemExit, match="demo's logins"):
        production.refuse_unsafe_start()


def test_a_real_installation_gets_no_demo(real):
    with pytest.raises(CommandError, match="real installation"):
        call_command("create_demo")


def test_a_database_that_is_behind_the_release_is_named(real, monkeypatch):
    monkeypatch.setattr(production, "is_migrated", lambda: False)

    assert production.faults() == ["Bring the database up to date: tge manage migrate."]


def test_the_first_administrator_sets_a_password_from_a_printed_link(real, capsys):
    assert any("no administrator" in line for line in production.advice())

    call_command("invite_administrator", "Ala@gielda.example", "--name=Ala Pierwsza")

    link = capsys.readouterr().out.split()[-1].removeprefix(real.SITE_URL)
    assert browser().get(link, follow=True).context["validlink"]
    assert User.objects.get(username="ala@gielda.example").role == Role.ADMINISTRATOR
    assert "invite_administrator" in AuditEntry.objects.get().actor
    assert not any("no administrator" in line for line in production.advice())
    for email, reason in [("ala@gielda.example", "already has"), ("ala", "not an e-mail")]:
        with pytest.raises(CommandError, match=reason):
            call_command("invite_administrator", email, "--name=Ala Druga")


def test_a_new_installation_asks_for_its_staff_and_its_first_standard(administrator, chair):
    def landing(user):
        return browser(user).get("/admin/").text

    assert "for the role: Management Board" in landing(administrator)
    assert "for the role: Session chair" not in landing(administrator)
    assert "Nothing is listed yet" in landing(chair)
    open_instrument()
    assert "Nothing is listed yet" not in landing(chair)


def test_the_operators_page_names_every_setting_and_metric():
    page = (PROJECT_ROOT / "docs" / "installation.md").read_text()
    settings, metrics = (
        (PROJECT_ROOT / "tge_site" / name).read_text()
        for name in ("settings.py", "monitoring/metrics.py")
    )
    names = re.findall(r'env(?:\.\w+)?\(\s*"(\w+)"', settings)
    names += [f"tge_{name}" for name in re.findall(r'(?:Metric|by_market)\(\s*"(\w+)"', metrics)]

    assert len(names) > 30
    assert [name for name in names if f"`{name}`" not in page] == []


FROM_THE_PACKAGE = """
import django; django.setup()
from django.contrib.staticfiles import finders
from django.core.management import call_command
from django.template.loader import get_template
from django.utils.translation import gettext
call_command("check", "--deploy", "--fail-level=WARNING")
print(finders.find("css/portal.css"), get_template("core/portal.html").origin, gettext("Log out"))
"""


def test_the_wheel_is_whole_and_passes_the_deployment_checks(tmp_path, monkeypatch):
    monkeypatch.chdir(PROJECT_ROOT)
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        wheel.extractall(tmp_path)
    environment = {
        "PATH": os.environ["PATH"],
        "DJANGO_SETTINGS_MODULE": "tge_site.settings",
        "TGE_SECRET_KEY": f"${KEY}",  # not to be taken for a variable's name
        "TGE_URL": "https://gielda.example",
    }

    command = [sys.executable, "-c", FROM_THE_PACKAGE]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    assert done.stdout.count(str(tmp_path / "tge_site" / "assets")) == 2
    assert "Wyloguj się" in done.stdout
