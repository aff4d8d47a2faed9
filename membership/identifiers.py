"""NIP, REGON, VAT numbers and LEI, read as people type them."""

import re
import unicodedata

from django.utils.translation import gettext_lazy as _
from stdnum import lei
from stdnum.eu import vat
from stdnum.pl import nip, regon

from core.errors import Refusal

_EU = {"AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR", "HU"} | {
    "IE", "IT", "LT", "LU", "LV", "MT", "NL", "PL", "PT", "RO", "SE", "SI", "SK",
}  # fmt: skip


def read_vat_number(text: str, country: str) -> str:
    """A NIP as ten digits, another EU number with its prefix, and any other as it is written."""
    if not text.strip():
        return ""
    if country == "PL":
        number = _compact(text).removeprefix("NIP").removeprefix("PL")
        # The first three digits name a tax office. No invoice takes one like 012 or 100.
        has_office = number[:1] != "0" and number[1:3] != "00"
        if not (_is_number(number) and nip.is_valid(number) and has_office):
            message = _("This is not a valid NIP: check its ten digits.")
            raise Refusal("invalid_nip", message, field="vat_number")
        return number
    if country not in _EU:
        return " ".join(text.upper().split())
    prefix = "EL" if country == "GR" else country
    number = _compact(text).removeprefix("VAT")
    # A French number's own first two characters may be letters, even "FR".
    for candidate in (number.removeprefix(prefix), number.removeprefix(country), number):
        if candidate.isascii() and candidate.strip("0") and vat.is_valid(prefix + candidate):
            return prefix + vat.compact(prefix + candidate)[2:]
    message = _("This is not a valid EU VAT number of the company's country.")
    raise Refusal("invalid_vat_number", message, field="vat_number")


def read_regon(text: str) -> str:
    number = _compact(text).removeprefix("REGON")
    if text.strip() and not (_is_number(number) and regon.is_valid(number)):
        message = _("This is not a valid REGON: check its 9 or 14 digits.")
        raise Refusal("invalid_regon", message, field="regon")
    return number


def read_lei(text: str) -> str:
    code = _compact(text)
    code = code.removeprefix("LEI") if len(code) > 20 else code
    if text.strip() and not (re.fullmatch(r"[A-Z0-9]{18}[0-9]{2}", code) and lei.is_valid(code)):
        message = _("This is not a valid LEI: check its 20 characters.")
        raise Refusal("invalid_lei", message, field="lei")
    return code


def _compact(text: str) -> str:
    return re.sub(r"[^\w+*]", "", unicodedata.normalize("NFKC", text)).upper()


def _is_number(text: str) -> bool:
    # A row of zeros passes every checksum.
    return text.isascii() and text.isdigit() and int(text) > 0
