"""`tge init`: the settings file of a real installation, with new keys and the rest to fill in."""

import os
import secrets

from tge_site.launcher.console import LaunchError, say
from tge_site.launcher.folder import DataFolder

TEMPLATE = """\
# Read by every tge command. A variable in the environment overrides its line here.
# An empty value counts as unset. Every host of one exchange needs the same values.
TGE_DEMO=0

# The address that people type, such as https://gielda.example
TGE_URL=

# Keep a copy of this file apart from the backups: personal data is lost without its key.
TGE_SECRET_KEY={secret_key}
TGE_PERSONAL_DATA_KEY={personal_data_key}
# What Prometheus sends as its bearer token.
TGE_METRICS_TOKEN={metrics_token}

# The company that runs the exchange, as on its invoices. All are required.
TGE_OPERATOR_NAME=
TGE_OPERATOR_STREET=
TGE_OPERATOR_POSTAL_CODE=
TGE_OPERATOR_CITY=
TGE_OPERATOR_NIP=
TGE_OPERATOR_IBAN=
TGE_OPERATOR_EMAIL=

# The key and certificate that seal PDFs: the full path of a PKCS#12 file. Required.
TGE_SEAL_FILE=
TGE_SEAL_PASSWORD=

# postgres://user:password@host:5432/name and redis://host:6379/0; unset, the embedded servers.
DATABASE_URL=
REDIS_URL=
# smtp+tls://user:password@host:587; unset, e-mails are only written to the folder mail.
EMAIL_URL=

# For reports to regulators.
TGE_MIC_RIF=
TGE_MIC_OTF=
TGE_CLEARING_HOUSE_LEI=

# Invoices go to KSeF once the first two are set.
TGE_KSEF_URL=
TGE_KSEF_TOKEN=
TGE_KSEF_QR_URL=
"""


def initialise(folder: DataFolder, prog: str) -> int:
    if folder.holds_demo:
        raise LaunchError(f"{folder.path} holds a demo: set TGE_DATA to a new folder.")
    folder.create()
    keys = {"metrics_token": secrets.token_urlsafe(32)}
    for name in ("secret_key", "personal_data_key"):
        # A key that is already in use here must stay in use.
        kept = folder.path / name
        in_use = os.environ.get(f"TGE_{name.upper()}") or (kept.exists() and kept.read_text())
        keys[name] = (in_use or secrets.token_urlsafe(50)).strip()
    try:
        descriptor = os.open(folder.settings, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except FileExistsError:
        raise LaunchError(f"{folder.settings} exists, and holds the keys: edit it.") from None
    with os.fdopen(descriptor, "w") as file:
        file.write(TEMPLATE.format(**keys))
        file.flush()
        os.fsync(descriptor)
    say(
        f"Wrote {folder.settings}. Fill it in, then run:\n"
        f"  {prog} manage migrate\n"
        f"  {prog} manage check_installation\n"
        f'  {prog} manage invite_administrator E-MAIL --name "FULL NAME"\n'
        f"  {prog}"
    )
    return 0
