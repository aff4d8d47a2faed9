"""The operator's electronic seal on a PDF (PAdES B-B). Nothing here uses the network."""

import io
import os
import tempfile
import warnings
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

if TYPE_CHECKING:
    from pyhanko.sign.signers import SimpleSigner

# The papers in which the exchange itself speaks. A form holds a member's words, so it has no seal.
SEALED_KINDS = frozenset({"resolution", "invoice", "exam_certificate", "register_extract"})

# pyHanko imports the classes of DSA keys, which no seal here uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def sealed(pdf: bytes) -> bytes:
    # pyHanko is slow to import, and most processes never seal.
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    terms = signers.PdfSignatureMetadata(
        field_name="Seal",
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    signer = _signer(_seal_file(), settings.SEAL_PASSWORD)
    return signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), terms, signer).read()


def is_intact(pdf: bytes) -> bool:
    """Whether a seal covers the whole file, unchanged. Whose it is, or was, is not judged."""
    from pyhanko.pdf_utils.misc import PdfError
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    try:
        (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
        signer = signature.signer_cert
        as_issued = ValidationContext(trust_roots=[signer], moment=signer.not_valid_before)
        status = validate_pdf_signature(signature, as_issued, skip_diff=True)
    except (PdfError, ValueError):
        return False
    return status.intact and status.valid and status.coverage == SignatureCoverageLevel.ENTIRE_FILE


def certificate() -> x509.Certificate:
    """Raises `ImproperlyConfigured`, with what to do, unless there is a key to seal with."""
    return _certificate(_seal_file(), settings.SEAL_PASSWORD)


def expires_at() -> datetime:
    return certificate().not_valid_after_utc


def fingerprint() -> str:
    return certificate().fingerprint(hashes.SHA256()).hex()


def _seal_file() -> Path:
    if settings.SEAL_FILE:
        return Path(settings.SEAL_FILE)
    if not settings.DEMO:
        raise ImproperlyConfigured("Set TGE_SEAL_FILE to the operator's PKCS#12 file.")
    path = settings.DATA_DIR / "demo-seal.p12"
    if not path.exists():
        make_self_signed(path, f"{settings.OPERATOR['name'][:25]} (DEMO)")
    return path


@cache
def _certificate(path: Path, password: str) -> x509.Certificate:
    try:
        key, found, _chain = pkcs12.load_key_and_certificates(
            path.read_bytes(), password.encode() or None
        )
    except (OSError, ValueError) as error:
        message = f"TGE_SEAL_FILE does not open with TGE_SEAL_PASSWORD: {error}."
        raise ImproperlyConfigured(message) from error
    if key is None or found is None:
        raise ImproperlyConfigured("TGE_SEAL_FILE must hold a private key and its certificate.")
    return found


@cache
def _signer(path: Path, password: str) -> "SimpleSigner":
    from pyhanko.sign.signers import SimpleSigner

    _certificate(path, password)  # pyHanko only logs why a file does not open.
    return SimpleSigner.load_pkcs12(path, passphrase=password.encode() or None)


def make_self_signed(path: Path, name: str) -> None:
    """A seal that nobody has reason to trust. Of processes that make it at once, the first wins."""
    key, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    signing_only = x509.KeyUsage(True, True, *[False] * 7)
    issued = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=365))
        .not_valid_after(now + timedelta(days=3650))
        .add_extension(signing_only, critical=True)
        .sign(key, hashes.SHA256())
    )
    in_the_clear = serialization.NoEncryption()
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft, suppress(FileExistsError):
        draft.write(pkcs12.serialize_key_and_certificates(b"seal", key, issued, None, in_the_clear))
        draft.flush()
        os.link(draft.name, path)
