"""The EU's consolidated list (XML) and the Polish interior ministry's workbook, as published."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from io import BytesIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from django.utils.translation import gettext as _

from core.tables import Column, Date, TableError, decode_text, fold, read_table

MSWIA_COLUMNS = [
    Column("name", aliases=["Nazwisko i imię", "Nazwa podmiotu"]),
    Column(
        "details",
        aliases=["Dane identyfikacyjne osoby", "Dane identyfikacyjne podmiotu"],
        blank=True,
        default="",
    ),
    Column("listed_on", Date(), aliases=["Data umieszczenia na liście"], blank=True),
    Column("delisted_on", Date(), aliases=["Data wykreślenia z listy"], blank=True),
]
_FOOTNOTE = re.compile(r"\[\d+\]")
# What parts one spelling from the next: brackets, "or", and a caption such as "now:".
_BETWEEN_NAMES = re.compile(
    r"[()]|”, „|\blub\b|w zapisie także|\bdo [\d.]+ r\. *[–-]"
    r"|\b(?:(?:pełna |skrócona )?nazwa|w języku|obecnie|poprzednio|inaczej)\b[^:()]{0,40}:"
)
_TAX_NUMBER = re.compile(r"\b(?:NIP|REGON)\W{0,3}(?:PL)?\s*(\d(?:[ -]?\d){8,13})", re.IGNORECASE)


@dataclass
class Listed:
    reference: str
    names: list[str]
    details: str = ""
    numbers: list[str] = field(default_factory=list)
    listed_on: date | None = None
    delisted_on: date | None = None


def is_xml(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<")


def read_mswia(content: bytes) -> list[Listed]:
    entries: dict[str, Listed] = {}
    table = read_table(content, MSWIA_COLUMNS)
    for row in table:
        if _FOOTNOTE.match(row["name"]):
            continue
        names = _spellings(row["name"])
        if not names:
            table.reject(row, "name", _("A value is required."))
            continue
        # The list numbers nothing, and a renamed entity keeps its first name in front.
        reference = f"{fold(names[0])[:180]}/{row['listed_on'] or ''}"
        entry = entries.setdefault(
            reference, Listed(reference, [], "", [], row["listed_on"], row["delisted_on"])
        )
        entry.names = list(dict.fromkeys([*entry.names, *names]))
        entry.details = f"{entry.details}\n{' '.join(row['details'].split())}".strip()
        found = _TAX_NUMBER.findall(entry.details)
        entry.numbers = sorted({re.sub(r"\D", "", number) for number in found})
        if row["delisted_on"] is None:
            entry.delisted_on = None
    table.raise_if_rejected()
    return list(entries.values())


def _spellings(cell: str) -> list[str]:
    text = " ".join(_FOOTNOTE.sub("", cell).split())
    names = (re.sub(r"[„”“\"]", "", part).strip(" ,;") for part in _BETWEEN_NAMES.split(text))
    return [name for name in names if fold(name)]


def read_eu(content: bytes) -> list[Listed]:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        content = re.sub(r"^\s*<\?xml[^>]*>", "", decode_text(content)).encode()
    try:
        return list({entry.reference: entry for entry in _eu_entries(content)}.values())
    except (ParseError, DefusedXmlException, ValueError, LookupError) as error:
        message = _("The file is damaged, or is not the EU's consolidated list in XML.")
        raise TableError("unreadable_file", message) from error


def _eu_entries(content: bytes) -> Iterator[Listed]:
    for _event, element in ElementTree.iterparse(BytesIO(content)):
        if element.tag.rpartition("}")[2] != "sanctionEntity":
            continue
        names = _values(element, "nameAlias", "wholeName")
        reference = element.get("euReferenceNumber") or element.attrib["logicalId"]
        if not names:
            raise ValueError(f"{reference} has no name.")
        numbers = _values(element, "identification", "number")
        details = [
            *(_values(element, "birthdate", "birthdate") or _values(element, "birthdate", "year")),
            *_values(element, "citizenship", "countryDescription"),
            *_values(element, "address", "city"),
            *numbers,
            *_values(element, "nameAlias", "function")[:1],
            *_values(element, "regulation", "numberTitle"),
        ]
        listed_on = element.get("designationDate")
        yield Listed(
            reference[:200],
            sorted(names, key=lambda name: not name.isascii()),
            "; ".join(details),
            sorted({code for number in numbers if len(code := fold(number).upper()) >= 8}),
            date.fromisoformat(listed_on) if listed_on else None,
        )
        element.clear()


def _values(entity: Element, tag: str, attribute: str) -> list[str]:
    values = (" ".join(child.get(attribute, "").split()) for child in entity.findall("{*}" + tag))
    return list(dict.fromkeys(filter(None, values)))
