"""Outside the demo, a serving process starts only if the installation is safe to serve."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection

from core import encryption, seal
from core.models import AuditEntry

SHORTEST_SECRET_KEY = 50


def faults() -> list[str]:
    found = []
    # Django's own accessor raises on an empty key, with no word of our variable.
    if len(settings._wrapped.SECRET_KEY) < SHORTEST_SECRET_KEY:
        found.append(f"Set TGE_SECRET_KEY to {SHORTEST_SECRET_KEY} or more random characters.")
    newest = next(iter(encryption.secrets()), "")
    if len(newest) < SHORTEST_SECRET_KEY or newest == settings._wrapped.SECRET_KEY:
        found.append(
            f"Set TGE_PERSONAL_DATA_KEY to {SHORTEST_SECRET_KEY} or more random characters, "
            "other than the secret key."
        )
    if settings.DEBUG:
        found.append("Unset TGE_DEBUG.")
    if unset := settings.UNSET_OPERATOR_DETAILS:
        found.append(f"Set the operator's details: {', '.join(unset)}.")
    try:
        seal.certificate()
    except ImproperlyConfigured as error:
        found.append(str(error))
    try:
        if AuditEntry.objects.filter(action="demo.create").exists():
            found.append("The database holds the demo's logins: use an empty one.")
    except OperationalError as error:
        found.append(f"The database does not answer: {str(error).splitlines()[0]}")
    return found


def refuse_unsafe_start() -> None:
    if settings.DEMO:
        return
    found = faults()
    connection.close()  # This thread serves no request.
    if found:
        raise SystemExit(f"Refusing to start outside the demo. {' '.join(found)}")
