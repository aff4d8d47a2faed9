import hashlib
import io

import pytest
from django.db import DatabaseError, transaction
from pypdf import PdfReader

from core import pdf, tasks
from core.models import Document
from core.roles import Role
from core.services import documents
from tests.helpers import START, api, browser, make_user, pdf_text, refused, scan


def issue(**access):
    facts = {"number": "1/2027", "adopted_at": START, "effective_at": START, "provisions": ["Żółć"]}
    return documents.issue_pdf(
        kind="test",
        title="Próba",
        template="documents/resolution.html",
        facts=facts,
        about=None,
        **{"roles": ()} | access,
    )


def attach(upload, user):
    where = {"about": user.company, "company": user.company, "roles": ()}
    return documents.attach(upload, kind="test", title="Skan", actor=user, **where)


def test_a_pdf_is_rendered_once_from_the_facts_as_they_were(db, settings):
    document = issue()
    settings.OPERATOR = settings.OPERATOR | {"name": "Nowa Nazwa S.A."}

    tasks.render_documents()
    document.refresh_from_db()
    tasks.render_documents()

    content = documents.content_of(Document.objects.get())
    assert hashlib.sha256(content).hexdigest() == document.sha256
    assert "Przykładowa Giełda Energii" in pdf_text(content)
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        Document.objects.update(sha256="0" * 64)


def test_the_font_is_ours_and_is_embedded(db):
    page = PdfReader(io.BytesIO(documents.content_of(issue()))).pages[0]

    fonts = [
        font["/DescendantFonts"][0].get_object() for font in _objects(page["/Resources"]["/Font"])
    ]

    assert fonts
    assert all("Document" in font["/BaseFont"] for font in fonts)
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def _objects(dictionary):
    return [value.get_object() for value in dictionary.values()]


def test_the_renderer_reads_nothing_but_our_static_files(tmp_path):
    fetcher = pdf._resources()[0]
    (tmp_path / "own.css").write_text("p {}")

    assert b"@page" in fetcher.fetch(f"{pdf._STATIC}css/document.css").read()
    with pytest.raises(ValueError, match="Not a static file"):
        fetcher.fetch((tmp_path / "own.css").as_uri())


def test_one_document_that_fails_does_not_hold_up_the_others(db):
    Document.objects.create(kind="test", title="x", template="documents/missing.html")
    sound = issue()

    with pytest.raises(ExceptionGroup):
        tasks.render_documents()

    sound.refresh_from_db()
    assert sound.sha256


def test_a_file_goes_to_its_company_its_roles_and_auditors_only(finance, officer, auditor):
    owner, stranger = make_user(), make_user()
    document = issue(company=owner.company, roles={Role.FINANCE})
    expected = {owner: 200, finance: 200, auditor: 200, stranger: 404, officer: 404}
    route = f"documents/{document.pk}/file/"

    assert {user: browser(user).get(f"/{route}").status_code for user in expected} == expected
    assert {user: api(user).get(f"/api/v1/{route}").status_code for user in expected} == expected
    assert browser().get(f"/{route}").url.startswith("/login/")
    assert api().get(f"/api/v1/public/{route}").status_code == 404


def test_a_public_file_needs_no_login_whatever_the_client_accepts(db):
    route = f"/api/v1/public/documents/{issue(is_public=True).pk}/file/"
    assert api().get(route, HTTP_ACCEPT="application/pdf")["Content-Type"] == "application/pdf"


def test_an_upload_is_judged_by_its_content_and_its_size(db):
    user = make_user()

    kept = attach(scan('umowa";\r\nX.html'), user)

    assert (kept.media_type, kept.filename) == ("application/pdf", "umowa-X.pdf")
    with refused("file_type"):
        attach(scan("skan.pdf", b"<script>"), user)
    with refused("file_too_large"):
        attach(scan(content=b"%PDF-".ljust(10 * 2**20 + 1)), user)
