"""Paragraphs as official Polish cites them. Code and pages use the short form, `SZO §43.1`."""

import re

# In the genitive, as they follow a paragraph's number.
_RULEBOOKS = {
    "RIF 2015": "Regulaminu obrotu Rynku Instrumentów Finansowych z 2015 r.",
    "RIF 2021": "Regulaminu obrotu Rynku Instrumentów Finansowych z 2021 r.",
    "SZO": "Szczegółowych zasad obrotu Rynku Instrumentów Finansowych",
    "OTF": "Regulaminu obrotu Zorganizowanej Platformy Obrotu",
    "EUA 2018": "zasad obrotu uprawnieniami do emisji z 2018 r.",
}
_PLACE = r"§(\d+[a-z]?(?:–\d+)?)(?:\.(\d+(?:–\d+)?))?(?:\.(\d+)|([a-z])\b)?"
_CITATION = re.compile(
    rf"(?P<book>{'|'.join(_RULEBOOKS)}) (?P<places>{_PLACE}(?:, {_PLACE})*)|EUA 2018"
)
_SECTION = re.compile(rf"(?P<book>{'|'.join(_RULEBOOKS)}) (?P<number>[IVX]+)\b")
_TYPED_PLACE = re.compile(
    rf"(?P<book>{'|'.join(_RULEBOOKS)}|RIF)? ?§? ?([0-9]{{1,3}}[a-z]?)"
    r"(?:(?:\.| ust\.? ?)([0-9]{1,3})(?:(?:\.| pkt\.? ?| lit\.? ?)?([0-9]{1,3}|[a-z]))?)?",
    re.IGNORECASE,
)


def in_full(text: str) -> str:
    """`SZO §43.1` becomes `§ 43 ust. 1 Szczegółowych zasad…`. Other words stay as they are."""
    return _CITATION.sub(_citation, _SECTION.sub(_section, text))


def cites(text: str, wanted: str) -> bool:
    """Whether a text cites a place or a part of it: `SZO §43`, or `§43.1` of any rulebook."""
    book, numbers = read_place(wanted) or ("", [])
    for found in _CITATION.finditer(text):
        if numbers and found["book"] and found["book"].startswith(book):
            for paragraph, section, point, letter in re.findall(_PLACE, found["places"]):
                # A citation of a whole paragraph takes in each of its sections.
                cited = filter(None, [paragraph, section, point or letter])
                if all(map(_covers, cited, numbers)):
                    return True
    return False


def read_place(text: str) -> tuple[str, list[str]] | None:
    """The rulebook and the numbers in a place as people type it, such as `szo § 43 ust. 1`."""
    if not (found := _TYPED_PLACE.fullmatch(" ".join(text.split()))):
        return None
    return (found["book"] or "").upper(), [n.lower() for n in found.groups()[1:] if n]


def _covers(cited: str, number: str) -> bool:
    first, dash, last = cited.partition("–")
    if dash and (first + number).isdecimal():
        return int(first) <= int(number) <= int(last)
    return first == number


def _section(found: re.Match[str]) -> str:
    return f"rozdziału {found['number']} {_RULEBOOKS[found['book']]}"


def _citation(found: re.Match[str]) -> str:
    if not found["book"]:
        return _RULEBOOKS[found[0]]
    *others, last = map(_place, re.findall(_PLACE, found["places"]))
    places = f"{', '.join(others)} i {last}" if others else last
    return f"{places} {_RULEBOOKS[found['book']]}"


def _place(parts: tuple[str, ...]) -> str:
    units = zip(("§", "ust.", "pkt", "lit."), parts, strict=True)
    return " ".join(f"{unit}\N{NO-BREAK SPACE}{number}" for unit, number in units if number)
