"""An invoice as FA(3), the structured invoice of the Ministry of Finance."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from django.utils.translation import gettext_lazy as _

from core.errors import Refusal
from core.text import phrase
from fees.choices import Taxation, Unit
from fees.ksef import schema
from fees.models import Invoice, InvoiceLine
from fees.vat import eu_number

NAMESPACE = "http://crd.gov.pl/wzor/2025/06/25/13775/"
FORM = {"kodSystemowy": "FA (3)", "wersjaSchemy": "1-0E"}
UNITS: dict[str, str] = {Unit.PIECE: "szt.", Unit.MWH: "MWh", Unit.ALLOWANCE: "EUA"}
YES, NO = 1, 2
_TRANSFER = 6
_EFFECTIVE_ON_ITS_OWN_DATE = 2
# The field of the net total, and the lines' rate, for a sale taxed abroad.
_ABROAD: dict[str, tuple[str, str]] = {
    Taxation.EU: ("P_13_9", "np II"),
    Taxation.NON_EU: ("P_13_8", "np I"),
}
# KSeF refuses the characters that XML only discourages, as well as those it forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufeff\ufffe\uffff]")

# An element's name with its text, or with its children.
Node = tuple[str, Any]


def build(invoice: Invoice, lines: Sequence[InvoiceLine]) -> bytes:
    """UTF-8, with no byte order mark."""
    root = Element("Faktura", xmlns=NAMESPACE)
    header = SubElement(root, "Naglowek")
    SubElement(header, "KodFormularza", FORM).text = "FA"
    made_at = f"{invoice.issued_at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
    _append(header, [("WariantFormularza", 3), ("DataWytworzeniaFa", made_at)])
    parts = [
        ("Podmiot1", _seller(invoice)),
        ("Podmiot2", _buyer(invoice)),
        ("Fa", _sale(invoice, lines)),
    ]
    _append(root, parts)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode()


def validate(content: bytes) -> None:
    if fault := schema.fault_in(content):
        message = _("The invoice does not fit the FA(3) schema: %(fault)s")
        fault = fault.replace(f"{{{NAMESPACE}}}", "")
        raise Refusal("invalid_fa3", phrase(message, fault=fault[:400]))


def _seller(invoice: Invoice) -> Iterator[Node]:
    seller = invoice.seller
    if invoice.taxation == Taxation.EU:
        yield "PrefiksPodatnika", "PL"
    yield "DaneIdentyfikacyjne", [("NIP", seller["nip"]), ("Nazwa", seller["name"])]
    yield _address(seller | {"country": "PL"})


def _buyer(invoice: Invoice) -> Iterator[Node]:
    buyer = invoice.buyer
    yield "DaneIdentyfikacyjne", [*_tax_number(invoice), ("Nazwa", buyer["name"])]
    yield _address(buyer)
    if buyer["code"]:
        yield "NrKlienta", buyer["code"]
    yield from [("JST", NO), ("GV", NO)]


def _tax_number(invoice: Invoice) -> list[Node]:
    number, country = invoice.buyer["vat_number"], invoice.buyer["country"]
    if not number:
        return [("BrakID", YES)]
    if invoice.taxation == Taxation.DOMESTIC:
        return [("NIP", number)]
    if invoice.taxation == Taxation.NON_EU:
        return [("KodKraju", country), ("NrID", number)]
    prefix, rest = eu_number(country, number)
    return [("KodUE", prefix), ("NrVatUE", rest)]


def _address(party: dict[str, str]) -> Node:
    town = f"{party['postal_code']} {party['city']}"
    return "Adres", [
        ("KodKraju", party["country"]),
        ("AdresL1", party["street"]),
        ("AdresL2", town),
    ]


def _sale(invoice: Invoice, lines: Sequence[InvoiceLine]) -> Iterator[Node]:
    net_field, rate = _ABROAD.get(invoice.taxation, ("P_13_1", str(invoice.vat_rate)))
    is_abroad = invoice.taxation in _ABROAD
    yield "KodWaluty", "PLN"
    yield "P_1", invoice.issued_on
    yield "P_1M", invoice.seller["city"]
    yield "P_2", invoice.number
    if invoice.period_start == invoice.period_end:
        yield "P_6", invoice.period_end
    else:
        yield "OkresFa", [("P_6_Od", invoice.period_start), ("P_6_Do", invoice.period_end)]
    yield net_field, invoice.net
    if not is_abroad:
        yield "P_14_1", invoice.vat
    yield "P_15", invoice.gross
    yield "Adnotacje", _annotations(is_reverse_charge=is_abroad)
    yield "RodzajFaktury", "KOR" if invoice.corrects else "VAT"
    if invoice.corrects:
        yield "PrzyczynaKorekty", invoice.reason
        yield "TypKorekty", _EFFECTIVE_ON_ITS_OWN_DATE
        yield "DaneFaKorygowanej", _original(invoice.corrects)
    for line in lines:
        yield "FaWiersz", _line(line, rate)
    if invoice.gross > 0:
        yield "Platnosc", _payment(invoice)


def _annotations(*, is_reverse_charge: bool) -> Iterator[Node]:
    yield from [("P_16", NO), ("P_17", NO), ("P_18", YES if is_reverse_charge else NO)]
    yield "P_18A", NO
    yield "Zwolnienie", [("P_19N", YES)]
    yield "NoweSrodkiTransportu", [("P_22N", YES)]
    yield "P_23", NO
    yield "PMarzy", [("P_PMarzyN", YES)]


def _original(original: Invoice) -> Iterator[Node]:
    yield "DataWystFaKorygowanej", original.issued_on
    yield "NrFaKorygowanej", original.number
    if original.ksef_number:
        yield from [("NrKSeF", YES), ("NrKSeFFaKorygowanej", original.ksef_number)]
    else:
        yield "NrKSeFN", YES


def _line(line: InvoiceLine, rate: str) -> Iterator[Node]:
    yield "NrWierszaFa", line.position
    yield "P_7", line.description
    yield "P_8A", UNITS[line.unit]
    yield "P_8B", line.quantity
    yield "P_9A", line.price
    yield "P_11", line.net
    yield "P_12", rate


def _payment(invoice: Invoice) -> Iterator[Node]:
    yield "TerminPlatnosci", [("Termin", invoice.due_on)]
    yield "FormaPlatnosci", _TRANSFER
    yield "RachunekBankowy", [("NrRB", invoice.seller["iban"].replace(" ", ""))]


def _append(parent: Element, nodes: Any) -> None:
    for name, content in nodes:
        element = SubElement(parent, name)
        match content:
            case Decimal():
                element.text = f"{content + 0:f}"  # Adding zero drops the sign of -0.00.
            case str() | int() | date():
                element.text = " ".join(_UNPRINTABLE.sub(" ", str(content)).split())
            case _:
                _append(element, content)
