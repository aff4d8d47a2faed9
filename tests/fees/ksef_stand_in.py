"""A stand-in for KSeF's API 2.0 on loopback, after the Ministry's documentation.

It decrypts the token and the invoices, checks their hashes and the schema, and tells duplicates by
the seller's NIP, the kind and the number. `faults` makes it misbehave.
"""

import base64
import hashlib
import json
import re
import threading
from datetime import UTC, datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from xml.etree.ElementTree import fromstring

from cryptography import x509
from cryptography.hazmat.primitives import hashes, padding, serialization
from cryptography.hazmat.primitives.asymmetric import padding as rsa_padding
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

from fees.ksef import fa3

TOKEN = "token-for-tests"
NOW, LATER = "2020-01-01T00:00:00Z", "2099-01-01T00:00:00Z"
CHALLENGE_MS = 1_800_000_000_000
OAEP = rsa_padding.OAEP(rsa_padding.MGF1(hashes.SHA256()), hashes.SHA256(), None)


@cache
def _key_and_certificate():
    key = rsa.generate_private_key(65537, 2048)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "stand-in")])
    since, until = datetime(2020, 1, 1, tzinfo=UTC), datetime(2099, 1, 1, tzinfo=UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, since, until)
    certificate = builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)
    return key, base64.b64encode(certificate).decode()


def _unseal(text):
    return _key_and_certificate()[0].decrypt(base64.b64decode(text), OAEP)


def _hash(content):
    return base64.b64encode(hashlib.sha256(content).digest()).decode()


def _status(code, description, **more):
    return {"code": code, "description": description, **more}


class StandIn(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        # Each happens once: "lose_reply", "busy", "slow", "reject" or "internal_error".
        self.faults = set()
        self.requests = []
        self.sessions = {}
        self.sent = {}
        self.accepted = {}
        self.is_token_right = False

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

    def strikes(self, fault):
        is_due = fault in self.faults
        self.faults.discard(fault)
        return is_due

    def keys(self, body):
        key = {
            "certificate": _key_and_certificate()[1],
            "certificateId": "certificate",
            "publicKeyId": "key",
            "usage": ["KsefTokenEncryption", "SymmetricKeyEncryption"],
            "validFrom": NOW,
            "validTo": LATER,
        }
        return 200, [key]

    def challenge(self, body):
        reply = {"challenge": "C" * 36, "clientIp": "127.0.0.1", "timestamp": NOW}
        return 200, reply | {"timestampMs": CHALLENGE_MS}

    def log_in(self, body):
        self.is_token_right = _unseal(body["encryptedToken"]).decode() == f"{TOKEN}|{CHALLENGE_MS}"
        token = {"token": "pending", "validUntil": LATER}
        return 202, {"referenceNumber": "A" * 36, "authenticationToken": token}

    def login_status(self, body):
        return 200, {
            "startDate": NOW,
            "authenticationMethod": "Token",
            "authenticationMethodInfo": {"category": "Token", "code": "t", "displayName": "Token"},
            "status": _status(200, "OK") if self.is_token_right else _status(450, "Błędny token"),
        }

    def redeem(self, body):
        token = {"token": "access", "validUntil": LATER}
        return 200, {"accessToken": token, "refreshToken": token}

    def open_session(self, body):
        assert body["formCode"] == {"systemCode": "FA (3)", "schemaVersion": "1-0E", "value": "FA"}
        reference = f"SO-{len(self.sessions):033}"
        key = _unseal(body["encryption"]["encryptedSymmetricKey"])
        vector = base64.b64decode(body["encryption"]["initializationVector"])
        self.sessions[reference] = Cipher(algorithms.AES(key), modes.CBC(vector))
        return 201, {"referenceNumber": reference, "validUntil": LATER}

    def close_session(self, body, session):
        return 204, b""

    def receive(self, body, session):
        if self.strikes("busy"):
            return 429, {"status": _status(429, "Too Many Requests", details=[])}
        sealed = base64.b64decode(body["encryptedInvoiceContent"])
        unpadder = padding.PKCS7(128).unpadder()
        xml = unpadder.update(self.sessions[session].decryptor().update(sealed))
        xml += unpadder.finalize()
        assert (body["invoiceHash"], body["invoiceSize"]) == (_hash(xml), len(xml))
        assert body["encryptedInvoiceHash"] == _hash(sealed)
        reference = f"EE-{len(self.sent):033}"
        self.sent[reference] = {"invoiceHash": _hash(xml), **self.judge(xml, session)}
        return None if self.strikes("lose_reply") else (202, {"referenceNumber": reference})

    def judge(self, xml, session):
        fa3.validate(xml)
        if self.strikes("reject"):
            return {"status": _status(450, "Błąd weryfikacji semantyki dokumentu")}
        if self.strikes("internal_error"):
            return {"status": _status(550, "Operacja anulowana przez system")}
        root = fromstring(xml)
        identity = tuple(root.findtext(f".//{{*}}{tag}") for tag in ("NIP", "RodzajFaktury", "P_2"))
        if first := self.accepted.get(identity):
            original = {
                "originalKsefNumber": first["number"],
                "originalSessionReferenceNumber": first["session"],
            }
            return {"status": _status(440, "Duplikat faktury", extensions=original)}
        number = f"{identity[0]}-20270112-{len(self.accepted) + 1:012X}-00"
        self.accepted[identity] = {"number": number, "session": session, "xml": xml}
        return {"status": _status(200, "Sukces"), "ksefNumber": number}

    def invoice_status(self, body, session, reference):
        known = {"ordinalNumber": 1, "referenceNumber": reference, "invoicingDate": NOW}
        if self.strikes("slow"):
            return 200, known | {"invoiceHash": "", "status": _status(150, "Trwa przetwarzanie")}
        return 200, known | self.sent[reference]

    def receipt(self, body, session, number):
        for invoice in self.accepted.values():
            if (invoice["session"], invoice["number"]) == (session, number):
                text = (
                    '<Potwierdzenie xmlns="urn:stand-in"><Dokument>'
                    f"<NumerKSeFDokumentu>{number}</NumerKSeFDokumentu>"
                    f"<SkrotDokumentu>{_hash(invoice['xml'])}</SkrotDokumentu>"
                    "</Dokument></Potwierdzenie>"
                )
                return 200, text.encode()
        return 400, {}


ROUTES = {
    "GET /security/public-key-certificates": StandIn.keys,
    "POST /auth/challenge": StandIn.challenge,
    "POST /auth/ksef-token": StandIn.log_in,
    "POST /auth/token/redeem": StandIn.redeem,
    "GET /auth/A+": StandIn.login_status,
    "POST /sessions/online": StandIn.open_session,
    "POST /sessions/online/([^/]+)/invoices": StandIn.receive,
    "POST /sessions/online/([^/]+)/close": StandIn.close_session,
    "GET /sessions/([^/]+)/invoices/([^/]+)": StandIn.invoice_status,
    "GET /sessions/([^/]+)/invoices/ksef/([^/]+)/upo": StandIn.receipt,
}


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        request = f"{self.command} {self.path.removeprefix('/v2')}"
        self.server.requests.append(request)
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"] or 0)) or "null")
        reply = 404, {}
        for pattern, route in ROUTES.items():
            if found := re.fullmatch(pattern, request):
                may = "/sessions" not in request or self.headers["Authorization"] == "Bearer access"
                reply = route(self.server, body, *found.groups()) if may else (401, {})
        if reply:
            self.reply(*reply)

    do_GET = do_POST = answer

    def reply(self, status, content):
        is_xml = isinstance(content, bytes)
        content = content if is_xml else json.dumps(content).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/xml" if is_xml else "application/json")
        self.send_header("Content-Length", str(len(content)))
        if status == 429:
            self.send_header("Retry-After", "120")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *args):
        pass
