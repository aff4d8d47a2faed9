import hashlib
from datetime import timedelta

from core import seal
from core.models import Document
from core.services import documents, resolutions
from oversight.models import ChainHead
from oversight.tasks.chains import publish_chain_head
from tests.core.factories import draft
from tests.helpers import api, browser, scan
from tests.oversight.test_chains import keep_pdf, note

ROUTE = "/api/v1/public/document-checks/"


def ask(**body):
    return api().post(ROUTE, body, format="multipart").json()


def test_anyone_learns_whether_a_decision_is_genuine_and_nothing_else(sealing, officer, board):
    decision = resolutions.adopt(draft(officer), actor=board)
    pdf = documents.content_of(Document.objects.about(decision).first())

    assert ask(file=scan(content=pdf)) == {"genuine": True}
    assert ask(sha256=hashlib.sha256(pdf).hexdigest().upper()) == {"genuine": True}
    assert ask(file=scan(content=pdf + b"\n")) == {"genuine": False}
    page = browser().post("/genuine/", {"file": scan(content=pdf)}).text
    assert "The document is genuine." in page
    assert seal.fingerprint() in page
    assert decision.number not in page
    assert decision.company.name not in page
    assert "did not issue" in browser().post("/genuine/", {"file": scan(content=pdf[:-1])}).text


def test_a_file_that_somebody_uploaded_is_not_genuine(db):
    assert ask(sha256=keep_pdf().sha256) == {"genuine": False}


def test_a_check_needs_one_file_of_modest_size_or_one_hash(db):
    assert ask()["code"] == ask(file=scan(), sha256="a" * 64)["code"] == "file_or_hash"
    assert ask(sha256="abc")["code"] == "invalid"
    assert ask(file=scan(content=bytes(10 * 2**20 + 1)))["code"] == "file_too_large"
    assert "Give either the file" in browser().post("/genuine/").text


def test_the_heads_are_public_and_tell_nothing_of_the_records(db, clock):
    note(word="tajne")
    publish_chain_head()
    head = ChainHead.objects.get()
    assert head.digest in browser().get("/chain-heads/").text
    page = browser().get(f"/chain-heads/{head.pk}/").text
    assert head.chains["audit"]["digest"] in page
    assert "tajne" not in page


def test_the_administrator_is_asked_to_renew_the_seal_a_month_ahead(sealing, clock, administrator):
    for days, is_asked in ((31, False), (29, True)):
        clock.move_to(seal.expires_at() - timedelta(days=days))
        landing = browser(administrator).get("/", follow=True).text
        assert ("Renew the certificate" in landing) is is_asked
