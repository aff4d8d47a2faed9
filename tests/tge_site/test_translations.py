import re
import shutil
import subprocess
import sys

import polib
import pytest
from django.conf import settings
from django.urls import get_resolver

from core.ui.portal import PORTAL_PAGES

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


def test_pages_and_notices_call_their_reader_ty():
    formal = re.compile(r"\b(Państw[ao]|Państwu|Pan(a|i|u)?)\b")
    catalogue = polib.pofile(settings.BASE_DIR / CATALOGUE)

    assert [entry.msgstr for entry in catalogue if formal.search(entry.msgstr)] == []


def test_every_filter_in_the_portal_names_its_label():
    """django-filter would make one up in the language of the first request, and keep it."""
    assert get_resolver().url_patterns
    filtersets = {pages.filterset_class for pages in PORTAL_PAGES} - {None}

    assert len(filtersets) > 5
    assert {
        (each.__name__, name)
        for each in filtersets
        for name in each.base_filters.keys() - each.declared_filters.keys()
    } == set()


def test_no_message_hides_in_an_f_string():
    """xgettext does not look inside one, so the message would stay English."""
    hidden = re.compile(r"""f"[^"\n]*\{(_|gettext)\('""")
    sources = [
        file for app in settings.BASE_DIR.glob("*/apps.py") for file in app.parent.rglob("*.py")
    ]

    assert [file for file in sources if hidden.search(file.read_text("utf-8"))] == []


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
