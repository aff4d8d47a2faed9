import shutil
import subprocess
import sys

import polib
import pytest
from django.conf import settings

CATALOGUE = "locale/pl/LC_MESSAGES/django.po"


def translations(catalogue):
    return {
        (entry.msgctxt, entry.msgid): entry.msgstr_plural or entry.msgstr for entry in catalogue
    }


def test_the_compiled_catalogue_is_current():
    source = settings.BASE_DIR / CATALOGUE
    assert translations(polib.mofile(source.with_suffix(".mo"))) == translations(
        polib.pofile(source)
    )


@pytest.mark.skipif(not shutil.which("xgettext"), reason="GNU gettext is not installed")
def test_every_message_has_its_polish(tmp_path):
    for folder in settings.BASE_DIR.iterdir():
        is_app = (folder / "__init__.py").exists() and folder.name != "tests"
        if is_app or folder.name in ("templates", "locale"):
            shutil.copytree(folder, tmp_path / folder.name, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(settings.BASE_DIR / "manage.py", tmp_path)

    command = [sys.executable, "manage.py", "makemessages", "-l", "pl", "--no-obsolete"]
    subprocess.run([*command, "--settings", "tge_site.settings"], cwd=tmp_path, check=True)

    assert [e.msgid for e in polib.pofile(tmp_path / CATALOGUE) if not e.translated()] == []
