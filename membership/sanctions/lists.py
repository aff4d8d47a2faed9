"""The EU's consolidated list (XML) and the Polish interior ministry's workbook, as published."""

import codecs
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser
from django.utils.translation import gettext as _

from core.limits import MEGABYTE
from core.tables import Column, Date, Source, TableError, fold, read_table
from core.tables.sources import joined, marked_encoding, read_chunks
from membership.models import ListSource

# The whole list is about 25 MB, and cannot be split: an entry that a file lacks is delisted.
MAX_XML_MB = 60
MAX_XML_DEPTH = 20
MAX_ENTITY_ELEMENTS = 10_000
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


def read_list(source: Source) -> tuple[ListSource, list[Listed], str]:
    """Which list the file holds, its entries, and the file's SHA-256."""
    digest = hashlib.sha256()

    def hashed() -> Iterator[bytes]:
        for chunk in read_chunks(source):
            digest.update(chunk)
            yield chunk

    rest = hashed()
    start = next(rest, b"")
    if start[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<"):
        return ListSource.EU, _read_eu(chain([start], rest)), digest.hexdigest()
    return ListSource.MSWIA, _read_mswia(joined(chain([start], rest))), digest.hexdigest()


def _read_mswia(content: bytes) -> list[Listed]:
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


def _read_eu(chunks: Iterator[bytes]) -> list[Listed]:
    entities = _Entities()
    parser = DefusedXMLParser(target=entities)
    try:
        for part in _for_parser(_within_limit(chunks)):
            parser.feed(part)
        parser.close()
    except ParseError as error:
        message = _("The XML is damaged in line %(line)s. Download the list again.")
        raise TableError("unreadable_file", message % {"line": error.position[0]}) from error
    except (DefusedXmlException, ValueError, LookupError) as error:
        message = _("The file is damaged, or is not the EU's consolidated list in XML.")
        raise TableError("unreadable_file", message) from error
    return list(entities.listed.values())


def _within_limit(chunks: Iterator[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        if (size := size + len(chunk)) > MAX_XML_MB * MEGABYTE:
            raise TableError(
                "file_too_large", _("The file is larger than %(size)s MB.") % {"size": MAX_XML_MB}
            )
        yield chunk


def _for_parser(chunks: Iterator[bytes]) -> Iterator[bytes | str]:
    """An editor that saves in another encoding marks the file, but leaves the declaration."""
    start = next(chunks)
    if encoding := marked_encoding(start):
        text = codecs.iterdecode(chain([start], chunks), encoding)
        return chain([next(text, "").lstrip()], text)
    return chain([start.lstrip()], chunks)


class _Entities:
    """The parser's target. It holds the elements of one entity at a time."""

    def __init__(self) -> None:
        self.listed: dict[str, Listed] = {}
        self._entity: Element | None = None
        self._depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        name = tag.rpartition("}")[2]
        if name == "sanctionEntity":
            self._entity = Element(name, attributes)
        elif self._entity is not None:
            SubElement(self._entity, name, attributes)
        if self._depth > MAX_XML_DEPTH or (
            self._entity is not None and len(self._entity) > MAX_ENTITY_ELEMENTS
        ):
            raise ValueError("No list is built like this.")

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._entity is not None and tag.rpartition("}")[2] == "sanctionEntity":
            entry, self._entity = _eu_entry(self._entity), None
            self.listed[entry.reference] = entry

    def close(self) -> None:
        pass


def _eu_entry(entity: Element) -> Listed:
    names = _values(entity, "nameAlias", "wholeName")
    reference = entity.get("euReferenceNumber") or entity.attrib["logicalId"]
    if not names:
        raise ValueError(f"{reference} has no name.")
    numbers = _values(entity, "identification", "number")
    details = [
        *(_values(entity, "birthdate", "birthdate") or _values(entity, "birthdate", "year")),
        *_values(entity, "citizenship", "countryDescription"),
        *_values(entity, "address", "city"),
        *numbers,
        *_values(entity, "nameAlias", "function")[:1],
        *_values(entity, "regulation", "numberTitle"),
    ]
    listed_on = entity.get("designationDate")
    return Listed(
        reference[:200],
        sorted(names, key=lambda name: not name.isascii()),
        "; ".join(details),
        sorted({code for number in numbers if len(code := fold(number).upper()) >= 8}),
        date.fromisoformat(listed_on) if listed_on else None,
    )


def _values(entity: Element, tag: str, attribute: str) -> list[str]:
    values = (" ".join(child.get(attribute, "").split()) for child in entity.findall(tag))
    return list(dict.fromkeys(filter(None, values)))
