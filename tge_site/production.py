"""Outside the demo, a serving process starts only if the installation is safe to serve."""

from collections.abc import Iterator
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection
from django.utils import timezone
from stdnum import iban
from stdnum.pl import nip

from core import encryption, seal
from core.models import AuditEntry, User
from core.roles import Role
from tge_site.monitoring.readiness import is_migrated

SHORTEST_SECRET_KEY = 50
SEAL_NOTICE = timedelta(days=30)


def faults() -> list[str]:
    found = []
    try:
        secret_key = settings.SECRET_KEY
    except ImproperlyConfigured:  # Django refuses an empty key, with no word of our variable.
        secret_key = ""
    if len(secret_key) < SHORTEST_SECRET_KEY:
        found.append(f"Set TGE_SECRET_KEY to {SHORTEST_SECRET_KEY} or more random characters.")
    newest = next(iter(encryption.secrets()), "")
    if len(newest) < SHORTEST_SECRET_KEY or newest == secret_key:
        found.append(
            f"Set TGE_PERSONAL_DATA_KEY to {SHORTEST_SECRET_KEY} or more random characters, "
            "other than the secret key."
        )
    if settings.DEBUG:
        found.append("Unset TGE_DEBUG.")
    address = urlsplit(settings.SITE_URL)
    if address.scheme not in ("http", "https") or address.path:
        found.append("Set TGE_URL to an address with no path, such as https://gielda.example.")
    found += _operator_faults()
    try:
        seal.certificate()
    except ImproperlyConfigured as error:
        found.append(str(error))
    return found + (database_faults() or _data_faults())


def _operator_faults() -> Iterator[str]:
    """These go on invoices, which only a correction can mend."""
    if unset := settings.UNSET_OPERATOR_DETAILS:
        yield f"Set the operator's details: {', '.join(unset)}."
    number, account = settings.OPERATOR["nip"], settings.OPERATOR["iban"]
    if not (nip.is_valid(number) and number.isdecimal() and int(number)):
        yield "Set TGE_OPERATOR_NIP to a valid NIP: ten digits, and nothing else."
    if not (iban.is_valid(account, check_country=False) and account == iban.compact(account)):
        yield "Set TGE_OPERATOR_IBAN to a valid IBAN, with its country and without spaces."


def database_faults() -> list[str]:
    try:
        return [] if is_migrated() else ["Bring the database up to date: tge manage migrate."]
    except OperationalError as error:
        return [f"The database does not answer: {str(error).splitlines()[0]}"]


def _data_faults() -> list[str]:
    if AuditEntry.objects.filter(action="demo.create").exists():
        return ["The database holds the demo's logins: use an empty one."]
    return []


def advice() -> Iterator[str]:
    """What does not stop a start, but should be settled before real members come."""
    if not settings.SITE_URL.startswith("https:"):
        yield "TGE_URL is not an https: address, so passwords travel in the clear."
    if settings.EMAIL_BACKEND.endswith("filebased.EmailBackend"):
        yield f"EMAIL_URL is unset, so e-mails are only written to {settings.EMAIL_FILE_PATH}."
    if not (settings.KSEF_URL and settings.KSEF_TOKEN):
        yield "TGE_KSEF_URL or TGE_KSEF_TOKEN is unset, so invoices do not go to KSeF."
    if "XXXX" in (settings.MIC_RIF, settings.MIC_OTF) or not settings.CLEARING_HOUSE_LEI:
        yield "Reports to regulators need TGE_MIC_RIF, TGE_MIC_OTF and TGE_CLEARING_HOUSE_LEI."
    if (expiry := seal.expires_at()) < timezone.now() + SEAL_NOTICE:
        yield f"The seal's certificate is valid only until {expiry:%Y-%m-%d}."
    if not User.objects.filter(role=Role.ADMINISTRATOR, is_active=True).exists():
        yield "There is no administrator: tge manage invite_administrator E-MAIL --name NAME."


def refuse_unsafe_start() -> None:
    if settings.DEMO:
        return
    found = faults()
    connection.close()  # This thread serves no request.
    if found:
        raise SystemExit(f"Refusing to start outside the demo. {' '.join(found)}")
