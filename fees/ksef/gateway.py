"""KSeF's API 2.0, through `ksef-client`. Nothing here touches the database.

The package is imported late, because that takes most of a second.
"""

import base64
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import TYPE_CHECKING, Any

from defusedxml.ElementTree import fromstring
from django.conf import settings

from core.models import Document
from fees.ksef.fa3 import FORM
from fees.models import Invoice

if TYPE_CHECKING:
    from ksef_client import KsefClient
    from ksef_client.services import VerificationLinkService

_TIMEOUT_SECONDS = 20
_PROCESSING = {100, 150}
_SUCCESS, _DUPLICATE = 200, 440
# The fault lies with the session or with KSeF, so the same file may pass on another try.
_TRY_AGAIN = {405, 500, 550}


class Outcome(Enum):
    PROCESSING = auto()
    ACCEPTED = auto()
    TRY_AGAIN = auto()
    REJECTED = auto()


@dataclass(frozen=True)
class Answer:
    outcome: Outcome
    message: str = ""
    ksef_number: str = ""
    receipt: bytes = b""


def is_configured() -> bool:
    return bool(settings.KSEF_URL and settings.KSEF_TOKEN)


def verification_url(invoice: Invoice, xml: Document) -> str:
    """The link in the QR code. It is only printed, never requested."""
    from ksef_client.config import KsefEnvironment

    unconfigured = KsefEnvironment.TEST if settings.DEMO else KsefEnvironment.PROD
    links = _links(settings.KSEF_URL or unconfigured.value, settings.KSEF_QR_URL)
    return links.build_invoice_verification_url(
        invoice.seller["nip"], invoice.issued_on, _base64(bytes.fromhex(xml.sha256))
    )


@cache
def _links(url: str, qr_url: str) -> "VerificationLinkService":
    from ksef_client.config import KsefClientOptions
    from ksef_client.services import VerificationLinkService

    return VerificationLinkService(KsefClientOptions(url, qr_url))


@contextmanager
def connect() -> Iterator["Connection"]:
    from ksef_client import KsefClient, KsefClientOptions

    options = KsefClientOptions(settings.KSEF_URL, timeout_seconds=_TIMEOUT_SECONDS)
    with KsefClient(options) as client:
        connection = Connection(client)
        try:
            yield connection
        finally:
            connection.close_session()


class Connection:
    """Logged in with the operator's KSeF token. The first invoice sent opens a session."""

    def __init__(self, client: "KsefClient") -> None:
        from ksef_client.services import AuthCoordinator

        self._client = client
        self._session: Any = None
        self._token = (
            AuthCoordinator(client.auth)
            .authenticate_with_ksef_token(
                token=settings.KSEF_TOKEN,
                context_identifier_type="Nip",
                context_identifier_value=settings.OPERATOR["nip"],
                poll_interval_seconds=1,
                max_attempts=15,
                **self._key("KsefTokenEncryption"),
            )
            .access_token
        )

    def send(self, xml: bytes) -> tuple[str, str]:
        """The references of the session and of the invoice in it."""
        from ksef_client.models import FormCode
        from ksef_client.services import OnlineSessionWorkflow

        self._session = self._session or OnlineSessionWorkflow(self._client.sessions).open_session(
            form_code=FormCode(
                system_code=FORM["kodSystemowy"], schema_version=FORM["wersjaSchemy"], value="FA"
            ),
            access_token=self._token,
            **self._key("SymmetricKeyEncryption"),
        )
        return self._session.reference_number, self._session.send_invoice(xml).reference_number

    def ask(self, session: str, reference: str, xml: bytes) -> Answer:
        reply = self._client.sessions.get_session_invoice_status(
            session, reference, access_token=self._token
        )
        status = reply.status
        message = " ".join([str(status.code), status.description, *(status.details or ())])
        if status.code in _PROCESSING:
            return Answer(Outcome.PROCESSING)
        if status.code == _SUCCESS and reply.ksef_number:
            return self._accepted(session, reply.ksef_number)
        first = status.extensions or {}
        number, in_session = (
            first.get("originalKsefNumber"),
            first.get("originalSessionReferenceNumber"),
        )
        if status.code == _DUPLICATE and number and in_session:
            # KSeF tells duplicates by their number alone. Ours is the one with our hash.
            answer = self._accepted(in_session, number)
            if _hash_in(answer.receipt) == _base64(hashlib.sha256(xml).digest()):
                return answer
        return Answer(Outcome.TRY_AGAIN if status.code in _TRY_AGAIN else Outcome.REJECTED, message)

    def close_session(self) -> None:
        from ksef_client.exceptions import KsefHttpError

        # A session that is left open expires by itself, and its invoices stand.
        with suppress(KsefHttpError):
            if self._session:
                self._session.close()

    def _accepted(self, session: str, number: str) -> Answer:
        receipt = self._client.sessions.get_session_invoice_upo_by_ksef(
            session, number, access_token=self._token
        )
        return Answer(Outcome.ACCEPTED, ksef_number=number, receipt=receipt)

    def _key(self, usage: str) -> dict[str, Any]:
        key = self._client.security.get_public_key_certificate(usage)
        return {"public_certificate": key.certificate, "public_key_id": key.public_key_id}


def _hash_in(receipt: bytes) -> str:
    return (fromstring(receipt).findtext(".//{*}SkrotDokumentu") or "").strip()


def _base64(digest: bytes) -> str:
    return base64.b64encode(digest).decode()
