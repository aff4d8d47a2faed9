"""`Idempotency-Key`: a repeated POST gets the first reply, and acts once."""

import hashlib
import json
from collections.abc import Callable, Collection
from http import HTTPStatus
from typing import Any, cast

from django.core.files import File
from django.db import transaction
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from core.errors import Conflict, Refusal
from core.models import IdempotencyKey, User

MAX_KEY_LENGTH = 200


def once(
    request: Request, key: str, act: Callable[[], Response], *, secrets: Collection[str]
) -> Response:
    """The key commits with the action, so a crash keeps both or neither.

    A concurrent twin waits on the key's unique index. A raised refusal rolls the key back.
    """
    if len(key) > MAX_KEY_LENGTH or not key.isprintable():
        message = _("An idempotency key is up to 200 printable characters.")
        raise Refusal("idempotency_key_invalid", message)
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        stored, is_new = IdempotencyKey.objects.get_or_create(
            user=cast(User, request.user), key=key, defaults={"fingerprint": fingerprint}
        )
        if is_new:
            response = act()
            if response.status_code == HTTPStatus.TOO_MANY_REQUESTS:
                stored.delete()  # The caller is told to try again, so the key must stay unused.
                return response
            stored.status, stored.reply = response.status_code, response.data
            if secrets and isinstance(response.data, dict):
                stored.reply = {k: None if k in secrets else v for k, v in response.data.items()}
            stored.save(update_fields=["status", "reply"])
            return response
    if stored.fingerprint != fingerprint:
        message = _("This idempotency key was used for a different request.")
        raise Conflict("idempotency_key_reused", message)
    return Response(stored.reply, stored.status, headers={"Idempotent-Replayed": "true"})


def _fingerprint(request: Request) -> str:
    # The parsed body is compared, since a retried upload comes with a new multipart boundary.
    data: Any = request.data
    body = dict(data.lists()) if hasattr(data, "lists") else data
    text = json.dumps([request.path, body], sort_keys=True, default=_digest_of_file)
    # Keyed, since a bare hash of a body with a PESEL in it could be reversed by trying them all.
    return salted_hmac("idempotency", text, algorithm="sha256").hexdigest()


def _digest_of_file(file: File[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
