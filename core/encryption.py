"""Personal data at rest: Cobblestone-256 from `cryptography`, which streams and authenticates.

`PERSONAL_DATA_KEY` holds secrets separated by commas. The first encrypts, and a ciphertext starts
with the fingerprint of its key, so what older ones encrypted stays readable.
"""

import hmac
from collections.abc import Iterable, Iterator

from cryptography.cobblestone import Cobblestone256Decryptor, Cobblestone256Encryptor
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

FINGERPRINT_BYTES = 8


def secrets() -> list[str]:
    return [each.strip() for each in settings.PERSONAL_DATA_KEY.split(",") if each.strip()]


def fingerprints() -> list[str]:
    """They tell the keys apart, and betray nothing of them."""
    return [_derive(secret, b"fingerprint")[:FINGERPRINT_BYTES].hex() for secret in secrets()]


def encrypt(content: bytes, *, context: str) -> bytes:
    """`context` says whose data this is. A ciphertext moved elsewhere does not open."""
    return b"".join(encrypt_chunks([content], context=context))


def decrypt(content: bytes | memoryview, *, context: str) -> bytes:
    return b"".join(decrypt_chunks([bytes(content)], context=context))


def encrypt_chunks(chunks: Iterable[bytes], *, context: str) -> Iterator[bytes]:
    fingerprint, key = next(iter(_keys().items()))
    encryptor = Cobblestone256Encryptor(key, context=context.encode())
    yield fingerprint
    yield from map(encryptor.update, chunks)
    yield encryptor.finalize()


def decrypt_chunks(chunks: Iterable[bytes], *, context: str) -> Iterator[bytes]:
    """A missing key raises at once; altered content raises `InvalidTag` where it is reached."""
    rest = iter(chunks)
    head = next(rest)
    if (key := _keys().get(head[:FINGERPRINT_BYTES])) is None:
        raise ImproperlyConfigured("TGE_PERSONAL_DATA_KEY lacks the key that encrypted this data.")
    decryptor = Cobblestone256Decryptor(key, context=context.encode())

    def opened() -> Iterator[bytes]:
        yield decryptor.update(head[FINGERPRINT_BYTES:])
        yield from map(decryptor.update, rest)
        yield decryptor.finalize()

    return opened()


def _keys() -> dict[bytes, bytes]:
    if not (given := secrets()):
        raise ImproperlyConfigured("Set TGE_PERSONAL_DATA_KEY.")
    return {
        _derive(secret, b"fingerprint")[:FINGERPRINT_BYTES]: _derive(secret, b"key")
        for secret in given
    }


def _derive(secret: str, purpose: bytes) -> bytes:
    return hmac.digest(secret.encode(), purpose, "sha256")
