import io
import socket

import pytest
from asn1crypto import x509
from cryptography.hazmat.primitives.serialization import Encoding
from django.core.exceptions import ImproperlyConfigured
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader, PdfWriter

from core import seal
from core.models import Document
from core.services import documents, resolutions
from core.verifying import Difference
from oversight.verification import seals_are_intact
from tests.core.factories import draft
from tests.helpers import pdf_text


def status_of(pdf):
    ours = x509.Certificate.load(seal.certificate().public_bytes(Encoding.DER))
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    return validate_pdf_signature(signature, ValidationContext(trust_roots=[ours]))


@pytest.fixture
def decision(sealing, officer, board):
    return Document.objects.about(resolutions.adopt(draft(officer), actor=board)).first()


def test_a_decision_is_pdf_a_under_a_seal_that_needs_no_network(decision, monkeypatch):
    monkeypatch.setattr(socket.socket, "connect", lambda *args: pytest.fail("It went online."))
    pdf = documents.content_of(decision)

    status, reader = status_of(pdf), PdfReader(io.BytesIO(pdf))
    assert status.bottom_line
    assert status.coverage.name == "ENTIRE_FILE"
    assert status.signing_cert.subject.native["common_name"] == "Giełda Testowa S.A."
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert reader.root_object["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert "Zażółć gęślą jaźń" in pdf_text(pdf)
    assert not status_of(pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1)).intact


def test_verify_finds_a_seal_that_is_broken_outgrown_or_missing(decision):
    pdf = documents.content_of(decision)
    assert seals_are_intact() == "1 seals are intact"

    unsealed = io.BytesIO()
    PdfWriter().write(unsealed)
    decision.refresh_from_db()
    for other in (pdf.replace(b"%PDF-1.7", b"%PDF-1.6"), pdf + b"\n", unsealed.getvalue(), b"x"):
        with decision.file.storage.open(decision.file.name, "wb") as file:
            file.write(other)
        with pytest.raises(Difference, match=f"Document {decision.pk} .* a broken one"):
            seals_are_intact()


def test_a_real_installation_issues_no_decision_without_a_seal(decision, settings):
    settings.DEMO, settings.SEAL_FILE = False, ""
    with pytest.raises(ImproperlyConfigured, match="TGE_SEAL_FILE"):
        documents.rendered(decision)
    assert Document.objects.get(pk=decision.pk).sha256 == ""


def test_the_demo_makes_one_seal_of_its_own_and_keeps_it_private(settings, tmp_path):
    settings.DEMO, settings.SEAL_FILE, settings.DATA_DIR = True, "", tmp_path
    assert "DEMO" in seal.certificate().subject.rfc4514_string()
    (kept,) = tmp_path.iterdir()
    first = kept.read_bytes()

    seal.make_self_signed(kept, "A process that came second")

    assert kept.read_bytes() == first
    assert kept.stat().st_mode & 0o777 == 0o600
